"""The structure of a port, found from its log: groups of berths, their size, and the trades that use them."""
