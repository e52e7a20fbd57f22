"""The operating models that `project`, `risk` and `simulate` fish, built from a stock and its limits."""
