"""The maintenance monitor in a browser, live or replayed. It is not vital: it only looks, and passes steps on."""
