"""What is expected of a port without simulating it: stays, passages, traffic and load."""
