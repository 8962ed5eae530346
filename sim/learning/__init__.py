"""A port as an environment for reinforcement learning, and what was learnt there as a berth policy."""
