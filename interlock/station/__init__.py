"""Station data: the layout, the interlocking table and what follows from them."""
