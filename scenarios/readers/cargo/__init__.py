"""The boxes of a simple ship's voyage."""
