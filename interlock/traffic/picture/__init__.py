"""What the route setter knows: the places on the line, the indications, and where each train has got to."""
