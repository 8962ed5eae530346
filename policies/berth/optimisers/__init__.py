"""The methods that search for a good plan."""
