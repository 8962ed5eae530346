"""The optional parts of a port: their keys, their checks, and what can be worked out before a run."""
