"""The berth windows of timetabled services, and the template in which they repeat."""
