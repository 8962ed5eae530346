"""The investment case: when each what-if should open under growing traffic, and what it is worth."""
