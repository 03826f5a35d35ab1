"""One file for each family of commissioning checks. They know the table and the rules, and not the equations."""
