"""A study on disk, finished or under way."""
