"""The named analyses that rules call: a stock and settings in; facts, tables and plot data out."""
