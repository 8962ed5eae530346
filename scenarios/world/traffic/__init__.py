"""The ships and boxes of a replication, drawn before it runs."""
