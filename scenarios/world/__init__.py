"""What is worked out or drawn from a scenario's keys: layout, traffic, calendars, tides, estimates and load."""
