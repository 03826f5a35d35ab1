# 2x2oo2: the master system fails, and the other carries on with no gap.
format: 1
station: loop
architecture: 2x2oo2
duration: 30

steps:
  - {at: 1, set: 1RA}
  - {at: 2, until: 30, expect: {signal 1R: proceed}}
  - {at: 4, expect: {master: I}}

  # A mismatch takes the whole pair out, and the changeover relay moves.
  - {at: 5, fault: bit-flip, channel: A, relay: 21.WLR}
  - {at: 5.1, expect: {channel A: cut-out, channel B: cut-out, master: II, system: degraded}}

  # System I copies the state and rejoins, so it can take over in its turn.
  - {at: 10, repair: A}
  - {at: 15, expect: {system: normal, master: II}}
  - {at: 20, fault: crash, channel: D}
  - {at: 20.5, expect: {channel C: cut-out, master: I, system: degraded}}
