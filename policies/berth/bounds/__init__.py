"""Lagrangian lower bounds on a plan's cost."""
