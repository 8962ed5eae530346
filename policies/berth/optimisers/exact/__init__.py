"""Proven optima: dynamic programming for a few ships, an arc-flow model for many, and rectangles for quays."""
