"""Stock files: their schema, units and table readers."""
