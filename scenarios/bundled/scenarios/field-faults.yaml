# Field faults: failed points and track circuits hold signals at stop, and cost no channel.
format: 1
station: loop
architecture: 2oo3
duration: 45

steps:
  - {at: 0, until: 45, expect: {system: normal}}

  # The points never reach reverse, so the route into the loop is not signalled.
  - {at: 1, fault: points-jam, points: 21}
  - {at: 2, set: 1RB}
  - {at: 2, until: 45, expect: {signal 1R: stop}}

  # An empty track reads occupied, and the signal before it returns to stop.
  - {at: 5, set: 4R}
  - {at: 9, expect: {signal 4R: proceed}}
  - {at: 10, fault: false-occupancy, track: E1T}
  - {at: 10.1, until: 45, expect: {signal 4R: stop}}
