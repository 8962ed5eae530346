"""Problems and plans as the arrays that the search loops read."""
