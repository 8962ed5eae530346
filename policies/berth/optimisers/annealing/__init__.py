"""Simulated annealing, for separate berths and for quays."""
