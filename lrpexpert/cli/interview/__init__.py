"""The interview at a meeting."""
