"""What a campaign leaves behind: its rows, and the statistics over them."""
