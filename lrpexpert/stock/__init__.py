"""Stock files: their schema, units, table readers and importers."""
