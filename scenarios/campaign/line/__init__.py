"""A campaign on a line, whose runs also tell what each fault cost in delay."""
