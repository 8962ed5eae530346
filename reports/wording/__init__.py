"""How things are said: the sentences of the notices, numbers, and translation."""
