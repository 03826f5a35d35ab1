# Two trains come into the large station side by side, while a channel dies and rejoins.
format: 1
station: central
architecture: 2oo3
duration: 240

steps:
  - {at: 1, set: 1R1}
  - {at: 1, set: 2R6}
  - {at: 10, train: T1, enter: west1, speed: 60, length: 120}
  - {at: 10, train: T2, enter: west2, speed: 60, length: 120}

  # The repaired channel copies the state of both routes, with their trains on the move.
  - {at: 30, fault: crash, channel: B, for: 20}
  - {at: 30.2, expect: {channel B: cut-out}}
  - {at: 15, until: 60, expect: {signal 1R: proceed, signal 2R: proceed}}
  - {at: 55, until: 240, expect: {system: normal}}
  - {at: 240, expect: {train T1: stopped, track P1T: occupied, train T2: stopped, track P6T: occupied}}
