"""The early-late objective: optimal idle time, the filtered beam search of Colin, annealing and an exact search."""
