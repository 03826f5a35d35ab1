# Where the double line begins. Its table is traced from its layout.
#
#            1R>         <2L   1T   4R>       <6L
#   north --NT---[11T]--11------------------EBT---EAT-- east-line
#                         \
#                          `----------------WBT---WAT-- west-line
#                        <3L   2T   5R>       <7L
format: 1
track:
  - [north, a, NT, 1000]
  - [a, 11, 11T, 80]
  - [11.N, b, 11T, 60]
  - [11.R, c, 11T, 60]
  - [b, d, 1T, 400]
  - [c, e, 2T, 400]
  - [d, f, EBT, 150]
  - [e, g, WBT, 150]
  - [f, east-line, EAT, 700]
  - [g, west-line, WAT, 700]
entries: [north, east-line, west-line]
points:
  11: {detector: 11T}
signals:
  1R: {kind: home, at: a, facing: right}
  2L: {kind: starting, at: b, facing: left}
  3L: {kind: starting, at: c, facing: left}
  4R: {kind: starting, at: d, facing: right}
  5R: {kind: starting, at: e, facing: right}
  6L: {kind: home, at: f, facing: left}
  7L: {kind: home, at: g, facing: left}
