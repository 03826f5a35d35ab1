# Input faults: one channel reads an occupied track as clear, and is outvoted and cut out.
format: 1
station: loop
architecture: 2oo3
duration: 20

steps:
  - {at: 1, set: 1RA}

  # A passing difference is corrected by the vote.
  - {at: 3, fault: input-chatter, channel: A, relay: AT.TR, for: 0.1}
  - {at: 2, until: 9.9, expect: {signal 1R: proceed, system: normal}}

  # A lasting one costs the channel. The other two see the wagon.
  - {at: 10, fault: input-stuck, channel: B, relay: AT.TR, value: 1}
  - {at: 10, occupy: AT}
  - {at: 10.1, until: 20, expect: {signal 1R: stop}}
  - {at: 11, expect: {channel B: cut-out, system: degraded}}
