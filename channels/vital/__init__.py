"""The channels and the output stage: state machines with no I/O. Frames and the cycle go in, frames come out."""
