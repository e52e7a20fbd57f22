"""Where the stock stands against its limits."""
