"""What the runs show: estimates, pairs, differences, ranks and the forecast."""
