"""From tables to logs, line-ups, cargo, gauges and lists of ships."""
