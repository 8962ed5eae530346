"""The SimPy port, and the audit of its runs."""
