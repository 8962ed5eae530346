"""Plans that start from the present, and keep to pins, closures and tides."""
