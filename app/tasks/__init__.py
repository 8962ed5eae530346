"""What the workers do: one function for each thing that the page can ask."""
