"""The keys of a scenario, as data, and their checks."""
