# Where the two lines meet. Their home signals stand side by side. Its table is traced from its layout.
#
#                  1R>                  <3L
#   east-line --EAT---EBT--------13--[13T]---ST-- south
#                               /
#   west-line --WAT---WBT------'
#                  2R>
format: 1
track:
  - [east-line, a, EAT, 900]
  - [west-line, b, WAT, 900]
  - [a, c, EBT, 250]
  - [b, d, WBT, 250]
  - [c, 13.N, 13T, 60]
  - [d, 13.R, 13T, 60]
  - [13, e, 13T, 80]
  - [e, south, ST, 1000]
entries: [east-line, west-line, south]
points:
  13: {detector: 13T}
signals:
  1R: {kind: home, at: a, facing: right}
  2R: {kind: home, at: b, facing: right}
  3L: {kind: home, at: e, facing: left}
