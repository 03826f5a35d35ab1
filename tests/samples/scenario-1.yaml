# Triple voting rides out one fault, and stops the station safely when no majority is left.
format: 1
station: station-1.yaml
architecture: 2oo3
duration: 160

steps:
  - {at: 1, set: 1RA}
  - {at: 1, set: 4R}
  - {at: 3, until: 49.9, expect: {signal 1R: clear}}
  - {at: 5, train: T1, enter: west, speed: 60, length: 120}

  # B's memory says that locked points are free. A and C outvote it.
  - {at: 20, fault: bit-flip, channel: B, relay: 21.WLR}
  - {at: 20.1, expect: {channel B: cut-out, system: degraded, lock 21: locked}}
  - {at: 30, repair: B}
  - {at: 33, expect: {channel B: running, system: normal}}

  # C dies, so A and B must now agree. Then they do not.
  - {at: 40, fault: crash, channel: C}
  - {at: 40.5, expect: {channel C: cut-out, system: degraded}}
  - {at: 50, fault: stuck-bit, channel: A, relay: 1RB.HR, value: 1}
  - {at: 50.1, until: 160, expect: {system: safe-stop, signal 1R: stop, points 21: normal}}
  - {at: 160, expect: {train T1: stopped, track 21T: clear}}
