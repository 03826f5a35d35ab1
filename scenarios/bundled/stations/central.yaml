# A through station with eight platforms, a branch and a depot: the size that I-type voting is meant for.
#
#   branch --3R>-.                  ,-- P1 --.
#                 \                /--- P2 ---\
#                  \              /---- P3 ----\
#   west1 ---1R>---103--101--102-111---- P4 ----211------202--201--<4L--- east1
#                          \/                               \/
#                          /\                               /\
#   west2 ---2R>--------102--101-121---- P5 ----221--203-201--202--<5L--- east2
#                                 \---- P6 ----/       \
#                                  \--- P7 ---/         `--<41L-- depot
#                                   `-- P8 --'
#
# A route is named by its signal and its destination: a platform, a main line (A, B), the branch (C) or the depot (D).
# 1R4 has a required overlap and 5L5 an optional one. Lever 31 gives the direction on the branch.
format: 1
name: central

track:
  # West: the approaches
  - [west1, w1a, W1AT, 800]
  - [w1a, w1b, W1BT, 700]
  - [west2, w2a, W2AT, 800]
  - [w2a, w2b, W2BT, 700]
  - [branch, w3a, W3AT, 800]
  - [w3a, w3b, W3BT, 700]
  - [w1b, 103.N, 103T, 120]
  - [w3b, 103.R, 103T, 120]
  - [103, w1c, 103T, 20]
  - [w1c, 101A, 101T, 20]
  - [w2b, 102A, 102T, 160]
  # West: the scissors crossover
  - [101A.N, 102B.N, 101T, 120]
  - [102A.N, 101B.N, 102T, 120]
  - [101A.R, wx1, 101T, 40]
  - [wx1, wx2, 100T, 40]
  - [wx2, 101B.R, 102T, 40]
  - [102A.R, wx3, 102T, 40]
  - [wx3, wx4, 100T, 40]
  - [wx4, 102B.R, 101T, 40]
  - [102B, w1d, 101T, 20]
  - [101B, w2d, 102T, 20]
  # West: the ladder to platforms 1 to 4
  - [w1d, 111, 111T, 20]
  - [111.N, wp4, 111T, 60]
  - [111.R, w12, 111T, 40]
  - [w12, 112, 112T, 20]
  - [112.R, wp3, 112T, 60]
  - [112.N, w13, 112T, 40]
  - [w13, 113, 113T, 20]
  - [113.R, wp2, 113T, 60]
  - [113.N, wp1, 113T, 60]
  # West: the ladder to platforms 5 to 8
  - [w2d, 121, 121T, 20]
  - [121.N, wp5, 121T, 60]
  - [121.R, w22, 121T, 40]
  - [w22, 122, 122T, 20]
  - [122.R, wp6, 122T, 60]
  - [122.N, w23, 122T, 40]
  - [w23, 123, 123T, 20]
  - [123.R, wp7, 123T, 60]
  - [123.N, wp8, 123T, 60]
  # The platforms
  - [wp1, ep1, P1T, 420]
  - [wp2, ep2, P2T, 420]
  - [wp3, ep3, P3T, 420]
  - [wp4, ep4, P4T, 420]
  - [wp5, ep5, P5T, 420]
  - [wp6, ep6, P6T, 420]
  - [wp7, ep7, P7T, 420]
  - [wp8, ep8, P8T, 420]
  # East: the approaches
  - [e1a, east1, E1AT, 800]
  - [e1b, e1a, E1BT, 700]
  - [e2a, east2, E2AT, 800]
  - [e2b, e2a, E2BT, 700]
  - [201A, e1b, 201T, 120]
  - [202A, e2b, 202T, 120]
  # East: the scissors crossover
  - [202B.N, 201A.N, 201T, 120]
  - [201B.N, 202A.N, 202T, 120]
  - [ex1, 201A.R, 201T, 40]
  - [ex2, ex1, 200T, 40]
  - [201B.R, ex2, 202T, 40]
  - [ex3, 202A.R, 202T, 40]
  - [ex4, ex3, 200T, 40]
  - [202B.R, ex4, 201T, 40]
  - [e1d, 202B, 201T, 20]
  - [e2d, 201B, 202T, 20]
  # East: the depot line
  - [e3b, depot, DT, 400]
  - [203.N, e2d, 203T, 60]
  - [203.R, e3b, 203T, 60]
  - [e2e, 203, 203T, 20]
  # East: the ladder to platforms 1 to 4
  - [211, e1d, 211T, 20]
  - [ep4, 211.N, 211T, 60]
  - [e12, 211.R, 211T, 40]
  - [212, e12, 212T, 20]
  - [ep3, 212.R, 212T, 60]
  - [e13, 212.N, 212T, 40]
  - [213, e13, 213T, 20]
  - [ep2, 213.R, 213T, 60]
  - [ep1, 213.N, 213T, 60]
  # East: the ladder to platforms 5 to 8
  - [221, e2e, 221T, 20]
  - [ep5, 221.N, 221T, 60]
  - [e22, 221.R, 221T, 40]
  - [222, e22, 222T, 20]
  - [ep6, 222.R, 222T, 60]
  - [e23, 222.N, 222T, 40]
  - [223, e23, 223T, 20]
  - [ep7, 223.R, 223T, 60]
  - [ep8, 223.N, 223T, 60]
entries: [west1, west2, branch, east1, east2, depot]
diamonds: [[wx1, wx3], [ex2, ex4]]
inputs: [rockfall]

points:
  101: {detector: [101T, 102T], ends: [101A, 101B], turnout: 16}
  102: {detector: [101T, 102T], ends: [102A, 102B], turnout: 16}
  103: {detector: 103T, turnout: 16}
  111: {detector: 111T, turnout: 12}
  112: {detector: 112T, turnout: 12}
  113: {detector: 113T, turnout: 10}
  121: {detector: 121T, turnout: 12}
  122: {detector: 122T, turnout: 12}
  123: {detector: 123T, turnout: 10}
  201: {detector: [201T, 202T], ends: [201A, 201B], turnout: 16}
  202: {detector: [201T, 202T], ends: [202A, 202B], turnout: 16}
  203: {detector: 203T, turnout: 8}
  211: {detector: 211T, turnout: 12}
  212: {detector: 212T, turnout: 12}
  213: {detector: 213T, turnout: 10}
  221: {detector: 221T, turnout: 12}
  222: {detector: 222T, turnout: 12}
  223: {detector: 223T, turnout: 10}

signals:
  1R: {kind: home, at: w1b, facing: right}
  2R: {kind: home, at: w2b, facing: right}
  3R: {kind: home, at: w3b, facing: right}
  1RZ: {kind: call-on, at: w1b, facing: right}
  4L: {kind: home, at: e1b, facing: left}
  5L: {kind: home, at: e2b, facing: left}
  11L: {kind: starting, at: wp1, facing: left}
  12L: {kind: starting, at: wp2, facing: left}
  13L: {kind: starting, at: wp3, facing: left}
  14L: {kind: starting, at: wp4, facing: left}
  15L: {kind: starting, at: wp5, facing: left}
  16L: {kind: starting, at: wp6, facing: left}
  17L: {kind: starting, at: wp7, facing: left}
  18L: {kind: starting, at: wp8, facing: left}
  21R: {kind: starting, at: ep1, facing: right}
  22R: {kind: starting, at: ep2, facing: right}
  23R: {kind: starting, at: ep3, facing: right}
  24R: {kind: starting, at: ep4, facing: right}
  25R: {kind: starting, at: ep5, facing: right}
  26R: {kind: starting, at: ep6, facing: right}
  27R: {kind: starting, at: ep7, facing: right}
  28R: {kind: starting, at: ep8, facing: right}
  41L: {kind: shunt, at: e3b, facing: left}
  45R: {kind: shunt, at: ep5, facing: right}
  46R: {kind: shunt, at: ep6, facing: right}
  47R: {kind: shunt, at: ep7, facing: right}
  48R: {kind: shunt, at: ep8, facing: right}
  3RR: {kind: repeater, of: 3R}

levers:
  31R:
    locks: W3AT W3BT [(7R)]
    signal_control: "[((6R))]"
  31L:
    locks: W3AT W3BT [(7L)]
    signal_control: ((11LC)) or ((12LC)) or ((13LC)) or ((14LC)) or ((15LC)) or ((16LC)) or ((17LC)) or ((18LC))

areas:
  depot: {kind: shunting, tracks: DT}

routes:
  1R1:
    signal: 1R
    locks: 103 101 102 (111) 112 113 4L1 5L1 11LA
    signal_control: 103T 101T 111T 112T 113T P1T
    route_locking: (103T)(101T)(111T)(112T)(113T)
    approach_locking: W1AT W1BT ((90))
  1R2:
    signal: 1R
    locks: 103 101 102 (111) 112 (113) 4L2 5L2 12LA
    signal_control: 103T 101T 111T 112T 113T P2T
    route_locking: (103T)(101T)(111T)(112T)(113T)
    approach_locking: W1AT W1BT ((90))
  1R3:
    signal: 1R
    locks: 103 101 102 (111) (112) 1RZ3 4L3 5L3 13LA
    signal_control: 103T 101T 111T 112T P3T
    route_locking: (103T)(101T)(111T)(112T)
    approach_locking: W1AT W1BT ((90))
  1R4:
    signal: 1R
    locks: 103 101 102 111 211 1RZ4 4L4 5L4 14LA
    signal_control: 103T 101T 111T P4T 211T
    route_locking: (103T)(101T)(111T)(211T if 60s)
    approach_locking: W1AT W1BT ((90))
  1R5:
    signal: 1R
    locks: 103 (101) 121 2R4 2R1 2R2 2R3 4L5 5L5 11LB 12LB 13LB 14LB 15LA 41L5
    signal_control: 103T 101T 100T 102T 121T P5T
    route_locking: (103T)(101T)(100T)(102T)(121T)
    approach_locking: W1AT W1BT ((90))
  1R6:
    signal: 1R
    locks: 103 (101) (121) (122) 2R4 2R1 2R2 2R3 4L6 5L6 11LB 12LB 13LB 14LB 16LA 41L6
    signal_control: 103T 101T 100T 102T 121T 122T P6T
    route_locking: (103T)(101T)(100T)(102T)(121T)(122T)
    approach_locking: W1AT W1BT ((90))
  1R7:
    signal: 1R
    locks: 103 (101) (121) 122 (123) 2R4 2R1 2R2 2R3 4L7 5L7 11LB 12LB 13LB 14LB 17LA 41L7
    signal_control: 103T 101T 100T 102T 121T 122T 123T P7T
    route_locking: (103T)(101T)(100T)(102T)(121T)(122T)(123T)
    approach_locking: W1AT W1BT ((90))
  1R8:
    signal: 1R
    locks: 103 (101) (121) 122 123 2R4 2R1 2R2 2R3 4L8 5L8 11LB 12LB 13LB 14LB 18LA 41L8
    signal_control: 103T 101T 100T 102T 121T 122T 123T P8T
    route_locking: (103T)(101T)(100T)(102T)(121T)(122T)(123T)
    approach_locking: W1AT W1BT ((90))
  2R1:
    signal: 2R
    locks: (102) (111) 112 113 1R5 1R8 1R7 1R6 3R5 3R8 3R7 3R6 4L1 5L1 11LB 15LA 15LC 16LA 16LC 17LA 17LC 18LA 18LC
    signal_control: 102T 100T 101T 111T 112T 113T P1T
    route_locking: (102T)(100T)(101T)(111T)(112T)(113T)
    approach_locking: W2AT W2BT ((90))
    indicator: 1
  2R2:
    signal: 2R
    locks: (102) (111) 112 (113) 1R5 1R8 1R7 1R6 3R5 3R8 3R7 3R6 4L2 5L2 12LB 15LA 15LC 16LA 16LC 17LA 17LC 18LA 18LC
    signal_control: 102T 100T 101T 111T 112T 113T P2T
    route_locking: (102T)(100T)(101T)(111T)(112T)(113T)
    approach_locking: W2AT W2BT ((90))
    indicator: 2
  2R3:
    signal: 2R
    locks: (102) (111) (112) 1R5 1R8 1R7 1R6 3R5 3R8 3R7 3R6 4L3 5L3 13LB 15LA 15LC 16LA 16LC 17LA 17LC 18LA 18LC
    signal_control: 102T 100T 101T 111T 112T P3T
    route_locking: (102T)(100T)(101T)(111T)(112T)
    approach_locking: W2AT W2BT ((90))
    indicator: 3
  2R4:
    signal: 2R
    locks: (102) 111 1R5 1R8 1R7 1R6 3R5 3R8 3R7 3R6 4L4 5L4 14LB 15LA 15LC 16LA 16LC 17LA 17LC 18LA 18LC
    signal_control: 102T 100T 101T 111T P4T
    route_locking: (102T)(100T)(101T)(111T)
    approach_locking: W2AT W2BT ((90))
    indicator: 4
  2R5:
    signal: 2R
    locks: 102 101 121 4L5 5L5 15LB 41L5
    signal_control: 102T 121T P5T
    route_locking: (102T)(121T)
    approach_locking: W2AT W2BT ((90))
    indicator: 5
  2R6:
    signal: 2R
    locks: 102 101 (121) (122) 4L6 5L6 16LB 41L6
    signal_control: 102T 121T 122T P6T
    route_locking: (102T)(121T)(122T)
    approach_locking: W2AT W2BT ((90))
    indicator: 6
  2R7:
    signal: 2R
    locks: 102 101 (121) 122 (123) 4L7 5L7 17LB 41L7
    signal_control: 102T 121T 122T 123T P7T
    route_locking: (102T)(121T)(122T)(123T)
    approach_locking: W2AT W2BT ((90))
    indicator: 7
  2R8:
    signal: 2R
    locks: 102 101 (121) 122 123 4L8 5L8 18LB 41L8
    signal_control: 102T 121T 122T 123T P8T
    route_locking: (102T)(121T)(122T)(123T)
    approach_locking: W2AT W2BT ((90))
    indicator: 8
  3R1:
    signal: 3R
    locks: (103) 101 102 (111) 112 113 4L1 5L1 11LC (31R)
    signal_control: 103T 101T 111T 112T 113T P1T
    route_locking: (103T)(101T)(111T)(112T)(113T)
    approach_locking: W3AT W3BT ((90))
  3R2:
    signal: 3R
    locks: (103) 101 102 (111) 112 (113) 4L2 5L2 12LC (31R)
    signal_control: 103T 101T 111T 112T 113T P2T
    route_locking: (103T)(101T)(111T)(112T)(113T)
    approach_locking: W3AT W3BT ((90))
  3R3:
    signal: 3R
    locks: (103) 101 102 (111) (112) 4L3 5L3 13LC (31R)
    signal_control: 103T 101T 111T 112T P3T
    route_locking: (103T)(101T)(111T)(112T)
    approach_locking: W3AT W3BT ((90))
  3R4:
    signal: 3R
    locks: (103) 101 102 111 4L4 5L4 14LC (31R)
    signal_control: 103T 101T 111T P4T
    route_locking: (103T)(101T)(111T)
    approach_locking: W3AT W3BT ((90))
  3R5:
    signal: 3R
    locks: (103) (101) 121 2R4 2R1 2R2 2R3 4L5 5L5 11LB 12LB 13LB 14LB 15LC 41L5 (31R)
    signal_control: 103T 101T 100T 102T 121T P5T
    route_locking: (103T)(101T)(100T)(102T)(121T)
    approach_locking: W3AT W3BT ((90))
  3R6:
    signal: 3R
    locks: (103) (101) (121) (122) 2R4 2R1 2R2 2R3 4L6 5L6 11LB 12LB 13LB 14LB 16LC 41L6 (31R)
    signal_control: 103T 101T 100T 102T 121T 122T P6T
    route_locking: (103T)(101T)(100T)(102T)(121T)(122T)
    approach_locking: W3AT W3BT ((90))
  3R7:
    signal: 3R
    locks: (103) (101) (121) 122 (123) 2R4 2R1 2R2 2R3 4L7 5L7 11LB 12LB 13LB 14LB 17LC 41L7 (31R)
    signal_control: 103T 101T 100T 102T 121T 122T 123T P7T
    route_locking: (103T)(101T)(100T)(102T)(121T)(122T)(123T)
    approach_locking: W3AT W3BT ((90))
  3R8:
    signal: 3R
    locks: (103) (101) (121) 122 123 2R4 2R1 2R2 2R3 4L8 5L8 11LB 12LB 13LB 14LB 18LC 41L8 (31R)
    signal_control: 103T 101T 100T 102T 121T 122T 123T P8T
    route_locking: (103T)(101T)(100T)(102T)(121T)(122T)(123T)
    approach_locking: W3AT W3BT ((90))
  1RZ3:
    signal: 1RZ
    locks: 103 101 102 (111) (112) 1R3 4L3 5L3 13LA
    signal_control: 103T 101T 111T 112T P3T
    route_locking: (103T)(101T)(111T)(112T)
    approach_locking: ((30))
  1RZ4:
    signal: 1RZ
    locks: 103 101 102 111 1R4 4L4 5L4 14LA
    signal_control: 103T 101T 111T P4T
    route_locking: (103T)(101T)(111T)
    approach_locking: ((30))
  4L1:
    signal: 4L
    locks: 201 202 (211) 212 213 1R1 2R1 3R1 21RA
    signal_control: 201T 211T 212T 213T P1T
    route_locking: (201T)(211T)(212T)(213T)
    approach_locking: E1AT E1BT ((90))
  4L2:
    signal: 4L
    locks: 201 202 (211) 212 (213) 1R2 2R2 3R2 22RA
    signal_control: 201T 211T 212T 213T P2T
    route_locking: (201T)(211T)(212T)(213T)
    approach_locking: E1AT E1BT ((90))
  4L3:
    signal: 4L
    locks: 201 202 (211) (212) 1R3 2R3 3R3 1RZ3 23RA
    signal_control: 201T 211T 212T P3T
    route_locking: (201T)(211T)(212T)
    approach_locking: E1AT E1BT ((90))
  4L4:
    signal: 4L
    locks: 201 202 211 1R4 2R4 3R4 1RZ4 24RA
    signal_control: 201T 211T P4T
    route_locking: (201T)(211T)
    approach_locking: E1AT E1BT ((90))
  4L5:
    signal: 4L
    locks: (201) 203 221 1R5 2R5 3R5 5L4 5L1 5L2 5L3 21RB 22RB 23RB 24RB 25RA
    signal_control: 201T 200T 202T 203T 221T P5T
    route_locking: (201T)(200T)(202T)(203T)(221T)
    approach_locking: E1AT E1BT ((90))
  4L6:
    signal: 4L
    locks: (201) 203 (221) (222) 1R6 2R6 3R6 5L4 5L1 5L2 5L3 21RB 22RB 23RB 24RB 26RA
    signal_control: 201T 200T 202T 203T 221T 222T P6T
    route_locking: (201T)(200T)(202T)(203T)(221T)(222T)
    approach_locking: E1AT E1BT ((90))
  4L7:
    signal: 4L
    locks: (201) 203 (221) 222 (223) 1R7 2R7 3R7 5L4 5L1 5L2 5L3 21RB 22RB 23RB 24RB 27RA
    signal_control: 201T 200T 202T 203T 221T 222T 223T P7T
    route_locking: (201T)(200T)(202T)(203T)(221T)(222T)(223T)
    approach_locking: E1AT E1BT ((90))
  4L8:
    signal: 4L
    locks: (201) 203 (221) 222 223 1R8 2R8 3R8 5L4 5L1 5L2 5L3 21RB 22RB 23RB 24RB 28RA
    signal_control: 201T 200T 202T 203T 221T 222T 223T P8T
    route_locking: (201T)(200T)(202T)(203T)(221T)(222T)(223T)
    approach_locking: E1AT E1BT ((90))
  5L1:
    signal: 5L
    locks: (202) (211) 212 213 1R1 2R1 3R1 4L5 4L8 4L7 4L6 21RB 25RA 26RA 27RA 28RA
    signal_control: 202T 200T 201T 211T 212T 213T P1T
    route_locking: (202T)(200T)(201T)(211T)(212T)(213T)
    approach_locking: E2AT E2BT ((90))
  5L2:
    signal: 5L
    locks: (202) (211) 212 (213) 1R2 2R2 3R2 4L5 4L8 4L7 4L6 22RB 25RA 26RA 27RA 28RA
    signal_control: 202T 200T 201T 211T 212T 213T P2T
    route_locking: (202T)(200T)(201T)(211T)(212T)(213T)
    approach_locking: E2AT E2BT ((90))
  5L3:
    signal: 5L
    locks: (202) (211) (212) 1R3 2R3 3R3 1RZ3 4L5 4L8 4L7 4L6 23RB 25RA 26RA 27RA 28RA
    signal_control: 202T 200T 201T 211T 212T P3T
    route_locking: (202T)(200T)(201T)(211T)(212T)
    approach_locking: E2AT E2BT ((90))
  5L4:
    signal: 5L
    locks: (202) 211 1R4 2R4 3R4 1RZ4 4L5 4L8 4L7 4L6 24RB 25RA 26RA 27RA 28RA
    signal_control: 202T 200T 201T 211T P4T
    route_locking: (202T)(200T)(201T)(211T)
    approach_locking: E2AT E2BT ((90))
  5L5:
    signal: 5L
    locks: 202 201 203 221 1R5 2R5 3R5 25RB
    signal_control: 202T 203T 221T P5T 121T 121
    route_locking: (202T)(203T)(221T)
    approach_locking: E2AT E2BT ((90))
    restricted: 202T 203T 221T P5T
  5L6:
    signal: 5L
    locks: 202 201 203 (221) (222) 1R6 2R6 3R6 26RB
    signal_control: 202T 203T 221T 222T P6T
    route_locking: (202T)(203T)(221T)(222T)
    approach_locking: E2AT E2BT ((90))
  5L7:
    signal: 5L
    locks: 202 201 203 (221) 222 (223) 1R7 2R7 3R7 27RB
    signal_control: 202T 203T 221T 222T 223T P7T
    route_locking: (202T)(203T)(221T)(222T)(223T)
    approach_locking: E2AT E2BT ((90))
  5L8:
    signal: 5L
    locks: 202 201 203 (221) 222 223 1R8 2R8 3R8 28RB
    signal_control: 202T 203T 221T 222T 223T P8T
    route_locking: (202T)(203T)(221T)(222T)(223T)
    approach_locking: E2AT E2BT ((90))
  11LA:
    signal: 11L
    locks: 113 112 (111) 102 101 103 1R1
    signal_control: 113T 112T 111T 101T 103T W1BT W1AT
    route_locking: (113T)(112T)(111T)(101T)(103T)
    approach_locking: ((60))
  11LB:
    signal: 11L
    locks: 113 112 (111) (102) 1R5 1R8 1R7 1R6 2R1 3R5 3R8 3R7 3R6 15LA 15LC 16LA 16LC 17LA 17LC 18LA 18LC
    signal_control: 113T 112T 111T 101T 100T 102T W2BT W2AT
    route_locking: (113T)(112T)(111T)(101T)(100T)(102T)
    approach_locking: ((60))
  11LC:
    signal: 11L
    locks: 113 112 (111) 102 101 (103) 3R1 (31L)
    signal_control: 113T 112T 111T 101T 103T W3BT W3AT rockfall
    route_locking: (113T)(112T)(111T)(101T)(103T)
    approach_locking: ((60))
  12LA:
    signal: 12L
    locks: (113) 112 (111) 102 101 103 1R2
    signal_control: 113T 112T 111T 101T 103T W1BT W1AT
    route_locking: (113T)(112T)(111T)(101T)(103T)
    approach_locking: ((60))
  12LB:
    signal: 12L
    locks: (113) 112 (111) (102) 1R5 1R8 1R7 1R6 2R2 3R5 3R8 3R7 3R6 15LA 15LC 16LA 16LC 17LA 17LC 18LA 18LC
    signal_control: 113T 112T 111T 101T 100T 102T W2BT W2AT
    route_locking: (113T)(112T)(111T)(101T)(100T)(102T)
    approach_locking: ((60))
  12LC:
    signal: 12L
    locks: (113) 112 (111) 102 101 (103) 3R2 (31L)
    signal_control: 113T 112T 111T 101T 103T W3BT W3AT rockfall
    route_locking: (113T)(112T)(111T)(101T)(103T)
    approach_locking: ((60))
  13LA:
    signal: 13L
    locks: (112) (111) 102 101 103 1R3 1RZ3
    signal_control: 112T 111T 101T 103T W1BT W1AT
    route_locking: (112T)(111T)(101T)(103T)
    approach_locking: ((60))
  13LB:
    signal: 13L
    locks: (112) (111) (102) 1R5 1R8 1R7 1R6 2R3 3R5 3R8 3R7 3R6 15LA 15LC 16LA 16LC 17LA 17LC 18LA 18LC
    signal_control: 112T 111T 101T 100T 102T W2BT W2AT
    route_locking: (112T)(111T)(101T)(100T)(102T)
    approach_locking: ((60))
  13LC:
    signal: 13L
    locks: (112) (111) 102 101 (103) 3R3 (31L)
    signal_control: 112T 111T 101T 103T W3BT W3AT rockfall
    route_locking: (112T)(111T)(101T)(103T)
    approach_locking: ((60))
  14LA:
    signal: 14L
    locks: 111 102 101 103 1R4 1RZ4
    signal_control: 111T 101T 103T W1BT W1AT
    route_locking: (111T)(101T)(103T)
    approach_locking: ((60))
  14LB:
    signal: 14L
    locks: 111 (102) 1R5 1R8 1R7 1R6 2R4 3R5 3R8 3R7 3R6 15LA 15LC 16LA 16LC 17LA 17LC 18LA 18LC
    signal_control: 111T 101T 100T 102T W2BT W2AT
    route_locking: (111T)(101T)(100T)(102T)
    approach_locking: ((60))
  14LC:
    signal: 14L
    locks: 111 102 101 (103) 3R4 (31L)
    signal_control: 111T 101T 103T W3BT W3AT rockfall
    route_locking: (111T)(101T)(103T)
    approach_locking: ((60))
  15LA:
    signal: 15L
    locks: 121 (101) 103 1R5 2R4 2R1 2R2 2R3 11LB 12LB 13LB 14LB
    signal_control: 121T 102T 100T 101T 103T W1BT W1AT
    route_locking: (121T)(102T)(100T)(101T)(103T)
    approach_locking: ((60))
  15LB:
    signal: 15L
    locks: 121 101 102 2R5
    signal_control: 121T 102T W2BT W2AT
    route_locking: (121T)(102T)
    approach_locking: ((60))
  15LC:
    signal: 15L
    locks: 121 (101) (103) 2R4 2R1 2R2 2R3 3R5 11LB 12LB 13LB 14LB (31L)
    signal_control: 121T 102T 100T 101T 103T W3BT W3AT rockfall
    route_locking: (121T)(102T)(100T)(101T)(103T)
    approach_locking: ((60))
  16LA:
    signal: 16L
    locks: (122) (121) (101) 103 1R6 2R4 2R1 2R2 2R3 11LB 12LB 13LB 14LB
    signal_control: 122T 121T 102T 100T 101T 103T W1BT W1AT
    route_locking: (122T)(121T)(102T)(100T)(101T)(103T)
    approach_locking: ((60))
  16LB:
    signal: 16L
    locks: (122) (121) 101 102 2R6
    signal_control: 122T 121T 102T W2BT W2AT
    route_locking: (122T)(121T)(102T)
    approach_locking: ((60))
  16LC:
    signal: 16L
    locks: (122) (121) (101) (103) 2R4 2R1 2R2 2R3 3R6 11LB 12LB 13LB 14LB (31L)
    signal_control: 122T 121T 102T 100T 101T 103T W3BT W3AT rockfall
    route_locking: (122T)(121T)(102T)(100T)(101T)(103T)
    approach_locking: ((60))
  17LA:
    signal: 17L
    locks: (123) 122 (121) (101) 103 1R7 2R4 2R1 2R2 2R3 11LB 12LB 13LB 14LB
    signal_control: 123T 122T 121T 102T 100T 101T 103T W1BT W1AT
    route_locking: (123T)(122T)(121T)(102T)(100T)(101T)(103T)
    approach_locking: ((60))
  17LB:
    signal: 17L
    locks: (123) 122 (121) 101 102 2R7
    signal_control: 123T 122T 121T 102T W2BT W2AT
    route_locking: (123T)(122T)(121T)(102T)
    approach_locking: ((60))
  17LC:
    signal: 17L
    locks: (123) 122 (121) (101) (103) 2R4 2R1 2R2 2R3 3R7 11LB 12LB 13LB 14LB (31L)
    signal_control: 123T 122T 121T 102T 100T 101T 103T W3BT W3AT rockfall
    route_locking: (123T)(122T)(121T)(102T)(100T)(101T)(103T)
    approach_locking: ((60))
  18LA:
    signal: 18L
    locks: 123 122 (121) (101) 103 1R8 2R4 2R1 2R2 2R3 11LB 12LB 13LB 14LB
    signal_control: 123T 122T 121T 102T 100T 101T 103T W1BT W1AT
    route_locking: (123T)(122T)(121T)(102T)(100T)(101T)(103T)
    approach_locking: ((60))
  18LB:
    signal: 18L
    locks: 123 122 (121) 101 102 2R8
    signal_control: 123T 122T 121T 102T W2BT W2AT
    route_locking: (123T)(122T)(121T)(102T)
    approach_locking: ((60))
  18LC:
    signal: 18L
    locks: 123 122 (121) (101) (103) 2R4 2R1 2R2 2R3 3R8 11LB 12LB 13LB 14LB (31L)
    signal_control: 123T 122T 121T 102T 100T 101T 103T W3BT W3AT rockfall
    route_locking: (123T)(122T)(121T)(102T)(100T)(101T)(103T)
    approach_locking: ((60))
  21RA:
    signal: 21R
    locks: 213 212 (211) 202 201 4L1
    signal_control: 213T 212T 211T 201T E1BT E1AT
    route_locking: (213T)(212T)(211T)(201T)
    approach_locking: ((60))
  21RB:
    signal: 21R
    locks: 213 212 (211) (202) 4L5 4L8 4L7 4L6 5L1 25RA 26RA 27RA 28RA
    signal_control: 213T 212T 211T 201T 200T 202T E2BT E2AT
    route_locking: (213T)(212T)(211T)(201T)(200T)(202T)
    approach_locking: ((60))
  22RA:
    signal: 22R
    locks: (213) 212 (211) 202 201 4L2
    signal_control: 213T 212T 211T 201T E1BT E1AT
    route_locking: (213T)(212T)(211T)(201T)
    approach_locking: ((60))
  22RB:
    signal: 22R
    locks: (213) 212 (211) (202) 4L5 4L8 4L7 4L6 5L2 25RA 26RA 27RA 28RA
    signal_control: 213T 212T 211T 201T 200T 202T E2BT E2AT
    route_locking: (213T)(212T)(211T)(201T)(200T)(202T)
    approach_locking: ((60))
  23RA:
    signal: 23R
    locks: (212) (211) 202 201 4L3
    signal_control: 212T 211T 201T E1BT E1AT
    route_locking: (212T)(211T)(201T)
    approach_locking: ((60))
  23RB:
    signal: 23R
    locks: (212) (211) (202) 4L5 4L8 4L7 4L6 5L3 25RA 26RA 27RA 28RA
    signal_control: 212T 211T 201T 200T 202T E2BT E2AT
    route_locking: (212T)(211T)(201T)(200T)(202T)
    approach_locking: ((60))
  24RA:
    signal: 24R
    locks: 211 202 201 4L4
    signal_control: 211T 201T E1BT E1AT
    route_locking: (211T)(201T)
    approach_locking: ((60))
  24RB:
    signal: 24R
    locks: 211 (202) 4L5 4L8 4L7 4L6 5L4 25RA 26RA 27RA 28RA
    signal_control: 211T 201T 200T 202T E2BT E2AT
    route_locking: (211T)(201T)(200T)(202T)
    approach_locking: ((60))
  25RA:
    signal: 25R
    locks: 221 203 (201) 4L5 5L4 5L1 5L2 5L3 21RB 22RB 23RB 24RB
    signal_control: 221T 203T 202T 200T 201T E1BT E1AT
    route_locking: (221T)(203T)(202T)(200T)(201T)
    approach_locking: ((60))
  25RB:
    signal: 25R
    locks: 221 203 201 202 5L5
    signal_control: 221T 203T 202T E2BT E2AT
    route_locking: (221T)(203T)(202T)
    approach_locking: ((60))
  26RA:
    signal: 26R
    locks: (222) (221) 203 (201) 4L6 5L4 5L1 5L2 5L3 21RB 22RB 23RB 24RB
    signal_control: 222T 221T 203T 202T 200T 201T E1BT E1AT
    route_locking: (222T)(221T)(203T)(202T)(200T)(201T)
    approach_locking: ((60))
  26RB:
    signal: 26R
    locks: (222) (221) 203 201 202 5L6
    signal_control: 222T 221T 203T 202T E2BT E2AT
    route_locking: (222T)(221T)(203T)(202T)
    approach_locking: ((60))
  27RA:
    signal: 27R
    locks: (223) 222 (221) 203 (201) 4L7 5L4 5L1 5L2 5L3 21RB 22RB 23RB 24RB
    signal_control: 223T 222T 221T 203T 202T 200T 201T E1BT E1AT
    route_locking: (223T)(222T)(221T)(203T)(202T)(200T)(201T)
    approach_locking: ((60))
  27RB:
    signal: 27R
    locks: (223) 222 (221) 203 201 202 5L7
    signal_control: 223T 222T 221T 203T 202T E2BT E2AT
    route_locking: (223T)(222T)(221T)(203T)(202T)
    approach_locking: ((60))
  28RA:
    signal: 28R
    locks: 223 222 (221) 203 (201) 4L8 5L4 5L1 5L2 5L3 21RB 22RB 23RB 24RB
    signal_control: 223T 222T 221T 203T 202T 200T 201T E1BT E1AT
    route_locking: (223T)(222T)(221T)(203T)(202T)(200T)(201T)
    approach_locking: ((60))
  28RB:
    signal: 28R
    locks: 223 222 (221) 203 201 202 5L8
    signal_control: 223T 222T 221T 203T 202T E2BT E2AT
    route_locking: (223T)(222T)(221T)(203T)(202T)
    approach_locking: ((60))
  41L5:
    signal: 41L
    locks: (203) 221 1R5 2R5 3R5 45RD
    signal_control: 203T 221T P5T
    route_locking: (203T)(221T)
    approach_locking: ((30))
  41L6:
    signal: 41L
    locks: (203) (221) (222) 1R6 2R6 3R6 46RD
    signal_control: 203T 221T 222T P6T
    route_locking: (203T)(221T)(222T)
    approach_locking: ((30))
  41L7:
    signal: 41L
    locks: (203) (221) 222 (223) 1R7 2R7 3R7 47RD
    signal_control: 203T 221T 222T 223T P7T
    route_locking: (203T)(221T)(222T)(223T)
    approach_locking: ((30))
  41L8:
    signal: 41L
    locks: (203) (221) 222 223 1R8 2R8 3R8 48RD
    signal_control: 203T 221T 222T 223T P8T
    route_locking: (203T)(221T)(222T)(223T)
    approach_locking: ((30))
  45RD:
    signal: 45R
    locks: 221 (203) 41L5
    signal_control: 221T 203T DT
    route_locking: (221T)(203T)
    approach_locking: ((30))
  46RD:
    signal: 46R
    locks: (222) (221) (203) 41L6
    signal_control: 222T 221T 203T DT
    route_locking: (222T)(221T)(203T)
    approach_locking: ((30))
  47RD:
    signal: 47R
    locks: (223) 222 (221) (203) 41L7
    signal_control: 223T 222T 221T 203T DT
    route_locking: (223T)(222T)(221T)(203T)
    approach_locking: ((30))
  48RD:
    signal: 48R
    locks: 223 222 (221) (203) 41L8
    signal_control: 223T 222T 221T 203T DT
    route_locking: (223T)(222T)(221T)(203T)
    approach_locking: ((30))
