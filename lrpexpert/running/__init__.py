"""Whole runs: from a stock to its record, for one stock or a batch."""
