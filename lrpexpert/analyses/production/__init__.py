"""Analyses of catch and indices with a production model."""
