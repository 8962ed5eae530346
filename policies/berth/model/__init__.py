"""The berth problem and its plan, and the port as a policy sees it."""
