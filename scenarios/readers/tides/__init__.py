"""Tide gauges and tide tables."""
