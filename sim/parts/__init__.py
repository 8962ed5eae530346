"""What only some ports have. Each `Part` joins a run only where the scenario uses it."""
