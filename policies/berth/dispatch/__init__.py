"""The policies that follow a rule."""
