"""Stowage of a real vessel: sizes, weights, hatch covers and stability. Units are tonnes and metres."""
