"""What goes over the bus, as bytes."""
