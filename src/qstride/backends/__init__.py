"""Running programs on Aer: the state vector, shots and noise."""
