"""The safety properties, and their proof by induction over the equations that the channels run."""
