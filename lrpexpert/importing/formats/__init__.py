"""A reader for each format: what its numbers mean, and which of them a stock file takes."""
