"""From a log to a scenario that behaves like it, and a test of that against later calls."""
