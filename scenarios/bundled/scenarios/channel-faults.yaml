# Channel faults: comparison and the self-tests find each, and the signal never moves.
format: 1
station: loop
architecture: 2oo3
duration: 50

steps:
  - {at: 1, set: 1RA}
  - {at: 2, until: 50, expect: {signal 1R: proceed}}

  # Two silent cycles are tolerated, and a third is not.
  - {at: 3, fault: hang, channel: A, for: 0.2}
  - {at: 3, until: 5.1, expect: {system: normal}}
  - {at: 5, fault: hang, channel: A}
  - {at: 5.2, expect: {channel A: cut-out}}
  - {at: 7, repair: A}

  # This bit is stuck at the value that it should have, so only the memory test can find it: two passes, 5 s apart.
  - {at: 15, fault: stuck-bit, channel: B, relay: 1RB.HR, value: 0}
  - {at: 19.9, expect: {channel B: running}}
  - {at: 25.1, expect: {channel B: cut-out}}
  - {at: 27, repair: B}

  # A clock that runs fast no longer agrees with the cycle time.
  - {at: 35, fault: clock-drift, channel: C, factor: 1.1}
  - {at: 37, expect: {channel C: cut-out}}
  - {at: 40, repair: C}
  - {at: 50, expect: {system: normal}}
