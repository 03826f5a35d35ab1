"""How processors keep each other honest: frames, lockstep, voting, the output stage and MQTT."""
