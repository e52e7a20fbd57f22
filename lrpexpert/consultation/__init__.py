"""Run the rules on a stock: its limits, their alternatives, the cautions and the status."""
