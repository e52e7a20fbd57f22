"""Load, check and fire rules. The engine knows nothing about fish."""
