"""What the text in a table's cells means."""
