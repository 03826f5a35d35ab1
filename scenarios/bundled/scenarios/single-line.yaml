# Twelve trains of three classes meet and overtake on a single line, with every route set automatically.
format: 1
line: valley
architecture: 2oo3
timetable: single-line
steps:
  # L1 waits in the loop at Cedar while E2 passes the other way.
  - {at: "7:22:30", expect: {train L1: stopped, hold L1: meet, signal Cedar/2L: proceed}}
  # E4 overtakes F2 there.
  - {at: "8:14", expect: {train F2: stopped, describer Cedar/3L: F2, describer Cedar/2L: (E4)}}
