"""Table files as people keep them: from bytes to a grid, and from a grid to rows."""
