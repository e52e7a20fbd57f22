"""The page for the projector, which follows the terminal."""
