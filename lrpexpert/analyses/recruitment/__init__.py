"""Analyses of SSB and recruits: the curves, their checks, and points from the stock's history."""
