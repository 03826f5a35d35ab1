# The passing loop, with a road across its east end, just beyond the points.
#
#                1R>          <2L     AT     4R>          <6L
#   west --W2T--W1T--[21T]--21----------------------22--[22T]--E1T--E2T-- east
#                             \                    /
#                              `------------------'
#                              <3L     BT     5R>
format: 1
name: crossing-loop

track:
  - [west, a, W2T, 1000]
  - [a, b, W1T, 1000]
  - [b, 21, 21T, 110]
  - [21.N, c, 21T, 60]
  - [21.R, d, 21T, 60]
  - [c, e, AT, 400]
  - [d, f, BT, 400]
  - [e, 22.N, 22T, 60]
  - [f, 22.R, 22T, 60]
  - [22, g, 22T, 110]
  - [g, h, E1T, 1000]
  - [h, east, E2T, 1000]
entries: [west, east]

points:
  21: {detector: 21T}
  22: {detector: 22T}

signals:
  1R: {kind: home, at: b, facing: right}
  2L: {kind: starting, at: c, facing: left}
  3L: {kind: starting, at: d, facing: left}
  4R: {kind: starting, at: e, facing: right}
  5R: {kind: starting, at: f, facing: right}
  6L: {kind: home, at: g, facing: left}

crossings:
  High-Street: {at: g}

routes:
  1RA: {signal: 1R, locks: 21 2L 6LA, signal_control: 21T AT, route_locking: (21T), approach_locking: W2T W1T ((90))}
  1RB: {signal: 1R, locks: (21) 3L 6LB, signal_control: 21T BT, route_locking: (21T), approach_locking: W2T W1T ((90))}
  2L: {locks: 21 1RA, signal_control: 21T W1T W2T, route_locking: (21T), approach_locking: ((60))}
  3L: {locks: (21) 1RB, signal_control: 21T W1T W2T, route_locking: (21T), approach_locking: ((60))}
  4R: {locks: 22 6LA, signal_control: 22T E1T E2T, route_locking: (22T), approach_locking: ((60))}
  5R: {locks: (22) 6LB, signal_control: 22T E1T E2T, route_locking: (22T), approach_locking: ((60))}
  6LA: {signal: 6L, locks: 22 4R 1RA, signal_control: 22T AT, route_locking: (22T), approach_locking: E2T E1T ((90))}
  6LB: {signal: 6L, locks: (22) 5R 1RB, signal_control: 22T BT, route_locking: (22T), approach_locking: E2T E1T ((90))}
