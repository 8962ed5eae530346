"""What raises a notice about a study."""
