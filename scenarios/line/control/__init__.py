"""The control centre: who may command each station, and the route setter."""
