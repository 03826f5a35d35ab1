"""One run of a campaign: its faults, the fault-free world that it starts from, and how it is judged."""
