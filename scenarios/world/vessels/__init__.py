"""A vessel from its keys, with estimates for what they leave out."""
