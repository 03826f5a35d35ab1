"""One file for each family of relay equations. `station_circuit` gives the order in which they run."""
