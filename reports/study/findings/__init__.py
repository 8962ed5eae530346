"""What a study found, in sentences and in the tables that back them."""
