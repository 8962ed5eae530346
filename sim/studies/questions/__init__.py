"""Questions that choose their own cases: capacity, bottlenecks, a service's slot and investment."""
