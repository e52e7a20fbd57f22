"""How other programs write their files: lines, sections, tags and R objects. Nothing here knows about fish."""
