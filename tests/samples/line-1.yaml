# A single line with four passing loops. Each station is 4.7 km from edge to edge.
#
#   -- Alder ---- Birch X----X---- Cedar ---- Damson --
#                 High-Street  Mill-Lane
format: 1
name: valley
speed: 100

stations:
  Alder: loop
  Birch: crossing-loop
  Cedar: loop
  Damson: loop

sections:
  - {from: Alder, to: Birch, metres: 2400, blocks: 2}
  - {from: Birch, to: Cedar, metres: 3600, blocks: 3, crossings: {Mill-Lane: {at: 1800}}}
  - {from: Cedar, to: Damson, metres: 2400, blocks: 2, detection: axle-counter}

classes:
  express: {speed: 100, length: 200, dwell: 30}
  local: {speed: 90, length: 120, dwell: 20}
  freight: {speed: 70, length: 300, freight: true}
