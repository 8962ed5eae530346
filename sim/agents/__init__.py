"""Finding and loading policies."""
