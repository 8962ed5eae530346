"""The policy `windows`, which serves the berth windows of timetabled services."""
