"""The railway: track circuits, point machines, lamps, trains and the referee. It never sees the logic."""
