"""General searches and samplers. They know nothing about fish."""
