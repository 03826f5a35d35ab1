# A channel at Birch fails for 20 minutes. Under 2oo3 no train notices. With `--arch 2oo2` the station stops, and
# trains wait for its staff to pass them by hand signal.
format: 1
line: valley
architecture: 2oo3
timetable: three-trains
steps:
  - {at: "7:09", station: Birch, fault: crash, channel: B}
  - {at: "7:29", station: Birch, repair: B}
  - {at: "7:29", station: Birch, reset: system, if: stopped}
  - {at: "7:31", expect: {system Birch: normal}}
