"""The replacement ratio, and the area that a stock occupies."""
