"""Everything in a run that is not a channel. Both drivers step this same object."""
