"""One call of a saved study, told from its announcement to its departure."""
