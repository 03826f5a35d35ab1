# A driver takes the next line's signal for his own, and runs through points. It must end in a hazard, with no fault.
format: 1
line: coast
architecture: 2oo3
clock: "21:05"
mode: manual
duration: 540

steps:
  # The down train has the east line as far as the junction, and the up train crosses in front of it to the west line.
  - {at: 1, set: Zhuifen/1RA, by: dispatcher}
  - {at: 1, set: Zhuifen/4R, by: dispatcher}
  - {at: 1, set: Zhuifen/7L, by: dispatcher}
  - {at: 1, set: Dadu-South/3LB, by: dispatcher}
  - {at: 10, train: 1039, enter: Zhuifen/north, speed: 50, length: 200}
  - {at: 130, train: 2428, enter: Dadu-South/south, speed: 60, length: 120}

  # The dispatcher means to clear 1R, and clears 2R. The points stay for the west line.
  - {at: "21:10:30", set: Dadu-South/2R, by: dispatcher}
  - {at: "21:10:30", misread: 1039, signal: Dadu-South/1R, as: Dadu-South/2R}
  - {at: "21:10:35", expect: {signal Dadu-South/2R: proceed}}
  - {at: 0, until: 540, expect: {signal Dadu-South/1R: stop, system Dadu-South: normal}}

  # ATS stops him well short of the points. Then he is told to go on.
  - {at: "21:12:20", expect: {train 1039: stopped, ats 1039: braking, track Dadu-South/13T: clear}}
  - {at: "21:12:30", go-on: 1039}
  - {at: 540, expect: {train 1039: stopped, points Dadu-South/13: reverse}}
