"""ATP/LP, by Mauri, Oliveira and Lorena: population training breeds the columns of a set-partitioning LP."""
