# No fault, and a train moving from the first second to the last.
format: 1
station: loop
architecture: 2oo3
duration: 200

steps:
  - {at: 0, set: 1RA}
  - {at: 0, set: 4R}
  - {at: 0, train: T1, enter: west, speed: 60, length: 120}
  - {at: 0, until: 200, expect: {system: normal, train T1: running}}
