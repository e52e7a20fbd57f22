"""Yield per recruit, and the equilibrium of an age-structured stock."""
