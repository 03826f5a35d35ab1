# 2oo2: one mismatch stops the station, and only a reset brings it back.
format: 1
station: loop
architecture: 2oo2
duration: 110

steps:
  - {at: 1, set: 1RA}
  - {at: 2, until: 9.9, expect: {signal 1R: proceed}}

  # A pair cannot tell which of the two is wrong, so both stop in that very cycle.
  - {at: 10, fault: bit-flip, channel: A, relay: 21.WLR}
  - {at: 10, until: 14.9, expect: {system: safe-stop, signal 1R: stop}}

  # A cold start takes every route as locked, until its release time of 90 s has run.
  - {at: 15, reset: system}
  - {at: 16, until: 104, expect: {system: normal, lock 21: locked}}
  - {at: 108, expect: {lock 21: free}}
