"""The vital logic: one file for each family of relay equations, and the program they compile to."""
