"""The planner for a real vessel: simulated annealing over the contents of its stacks."""
