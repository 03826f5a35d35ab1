"""The recorder's listing: a journal as one line for each item that goes from 0 to 1, or from 1 to 0."""
