"""The fairway, cranes, stoppages and yards, which are one part since they hold each other up."""
