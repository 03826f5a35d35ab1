"""Studies on a line: what its faults cost in delay."""
