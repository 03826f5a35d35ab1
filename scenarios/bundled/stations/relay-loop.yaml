# The all-relay passing loop of manual 001, with outer homes, catch sidings, gates and block inputs.
#
#            1>       2>            <8   ET (main)   4>          <6       <5
#   west -AT----BT------10A--10B--------------------------11A------GT-------HT- east
#                 gates  \   /                            /
#                   CT    \ ]                      [     /   FT
#                          `-------------------------11B'
#                                  <7   DT (loop)   3>
#
# Points 10 and 11 each work a catch point too, so that trains can arrive from both sides at once: the down train
# (from the west) in the loop and the up train on the main line. The inputs are on at the start: the gates are shut,
# and each neighbour gives line clear.
format: 1
name: relay-loop

track:
  - [west, a, AT, 1000]
  - [a, b, BT, 800]
  - [b, 10A, CT, 100]
  - [10A.N, 10B.N, CT, 60]
  - [west-catch, 10B.R, CT, 60]
  - [10B, c, CT, 20]
  - [10A.R, d, CT, 80]
  - [c, e, ET, 500]
  - [d, f, DT, 500]
  - [e, 11A.N, FT, 80]
  - [f, 11B, FT, 20]
  - [11B.N, east-catch, FT, 60]
  - [11B.R, 11A.R, FT, 60]
  - [11A, g, FT, 100]
  - [g, h, GT, 800]
  - [h, east, HT, 1000]
entries: [west, east]
inputs: [gates, west-block, east-block]

points:
  # Their catch points face a train that arrives, so they stay put until it has had time to stop.
  10: {detector: CT, ends: [10A, 10B], time_lock: (ET if 120s (6A))}
  11: {detector: FT, ends: [11A, 11B], time_lock: (DT if 120s (2B))}

signals:
  1: {kind: home, at: a, facing: right}
  2: {kind: home, at: b, facing: right}
  3: {kind: starting, at: f, facing: right}
  4: {kind: starting, at: e, facing: right}
  5: {kind: home, at: h, facing: left}
  6: {kind: home, at: g, facing: left}
  7: {kind: starting, at: d, facing: left}
  8: {kind: starting, at: c, facing: left}

routes:
  1: {locks: 7 8, signal_control: BT, route_locking: (BT), approach_locking: AT ((120))}
  2A: {signal: 2, locks: 10 8 6A, signal_control: gates CT ET, route_locking: (CT), approach_locking: AT BT ((120))}
  2B:
    signal: 2
    locks: (10) 7 6B
    signal_control: gates CT DT
    route_locking: (CT)
    approach_locking: AT BT ((120))
    approach_release: BT
  3: {locks: (11) 5 6B, signal_control: east-block FT GT HT, route_locking: (FT), approach_locking: ((120))}
  4: {locks: 11 5 6A, signal_control: east-block FT GT HT, route_locking: (FT), approach_locking: ((120))}
  5: {locks: 3 4, signal_control: GT, route_locking: (GT), approach_locking: HT ((120))}
  6A: {signal: 6, locks: 11 4 2A, signal_control: FT ET, route_locking: (FT), approach_locking: HT GT ((120))}
  6B:
    signal: 6
    locks: (11) 3 2B
    signal_control: FT DT
    route_locking: (FT)
    approach_locking: HT GT ((120))
    approach_release: GT
  7: {locks: (10) 1 2B, signal_control: west-block gates CT BT AT, route_locking: (CT), approach_locking: ((120))}
  8: {locks: 10 1 2A, signal_control: west-block gates CT BT AT, route_locking: (CT), approach_locking: ((120))}
