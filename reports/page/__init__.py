"""What the local page shows: its templates, with their sentences."""
