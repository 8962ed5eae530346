"""A port's log of calls."""
