"""Many runs of a port: what to run, where, how it is kept, and what it shows."""
