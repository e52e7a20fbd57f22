"""Checking records: repeat one, or explain the difference between two."""
