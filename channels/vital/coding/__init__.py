"""The coded processor's arithmetic."""
