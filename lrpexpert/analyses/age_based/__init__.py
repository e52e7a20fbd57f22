"""Analyses that need the vectors at age: per-recruit points, Fmed and Fmsy."""
