"""Projections and harvest control rules, with all replicates stepped together."""
