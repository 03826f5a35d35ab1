"""The vital logic: relay equations, and the program that they compile to."""
