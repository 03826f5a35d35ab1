"""A command parses its options, calls one function and prints the result. It imports late, to start fast."""
