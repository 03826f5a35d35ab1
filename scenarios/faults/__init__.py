"""Fault injection. A fault is a cause, never a verdict: nothing here tells a detector anything."""
