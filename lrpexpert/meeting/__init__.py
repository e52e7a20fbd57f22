"""A meeting, apart from how it is shown: what it has said, what it tries, and where each answer leads."""
