"""The output stage beside the field, which trusts no single channel."""
