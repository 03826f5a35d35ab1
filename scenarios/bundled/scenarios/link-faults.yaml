# Link faults: the seven threats of EN 50159 are each met and counted, and cost nothing.
format: 1
station: loop
architecture: 2oo3
duration: 20

steps:
  - {at: 1, set: 1RA}
  - {at: 2, until: 20, expect: {signal 1R: proceed, system: normal}}

  # Each lasts one cycle, on one direction of one link.
  - {at: 3, fault: repeat, from: A, to: B, for: 0.1}
  - {at: 5, fault: drop, from: B, to: C, for: 0.1}
  - {at: 7, fault: insert, from: C, to: A, for: 0.1}
  - {at: 9, fault: reorder, from: A, to: C, for: 0.1}
  - {at: 11, fault: corrupt, from: field, to: B, for: 0.1}
  - {at: 13, fault: delay, from: B, to: A, for: 0.1}
  - {at: 15, fault: masquerade, from: C, to: field, for: 0.1}
