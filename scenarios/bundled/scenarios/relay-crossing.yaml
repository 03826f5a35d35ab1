# Two trains arrive at the all-relay loop at once, one from each side.
format: 1
station: relay-loop
architecture: 2oo2
duration: 260

steps:
  # The catch points let both come in together: the down train to the loop, the up train to the main line.
  - {at: 1, set: 1}
  - {at: 1, set: 2B}
  - {at: 1, set: 5}
  - {at: 1, set: 6A}
  - {at: 10, expect: {points 10: reverse, points 11: normal, signal 6: proceed}}
  - {at: 10, train: down, enter: west, speed: 60, length: 120}
  - {at: 10, train: up, enter: east, speed: 60, length: 120}

  # The signal into the loop is held until its train is close, so that the train slows down.
  - {at: 10, until: 60, expect: {signal 2: stop}}

  # The down train cannot be signalled out against the one that is coming.
  - {at: 20, set: 3}
  - {at: 20, until: 260, expect: {signal 3: stop}}
  - {at: 260, expect: {train down: stopped, track DT: occupied, train up: stopped, track ET: occupied}}
