"""Starting, watching and ending the processes of a live run."""
