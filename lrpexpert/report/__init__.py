"""Views of a record. Nothing here computes a result."""
