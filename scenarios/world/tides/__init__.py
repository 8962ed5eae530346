"""The water level."""
