"""Reading the tables that a stock file names, from bytes to numbers."""
