"""What a study assumed, and how it was run."""
