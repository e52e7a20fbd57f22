"""The Schaefer production model and its fits."""
