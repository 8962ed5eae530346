"""What one cell or one column holds: a number, a date or a unit."""
