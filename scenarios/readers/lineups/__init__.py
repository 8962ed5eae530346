"""A line-up of ships to be planned."""
