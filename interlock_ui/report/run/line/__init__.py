"""What a line adds to the page of a run: delays, the cost of each fault, and the recorder round an incident."""
