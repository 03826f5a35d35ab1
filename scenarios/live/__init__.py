"""The live driver: one process for each channel and one for the field, over MQTT."""
