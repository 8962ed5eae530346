"""What the readers share: recognised headers, units, and the files that a scenario may name."""
