"""The parts of `project`: running an option, the highest catch at a risk, and the tables."""
