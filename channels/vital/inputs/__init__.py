"""From the contacts in the field to the inputs that the logic runs on."""
