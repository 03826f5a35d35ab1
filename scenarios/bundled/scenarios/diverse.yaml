# diverse: a second program refuses what a bug in the equations allows.
format: 1
station: loop
architecture: diverse
duration: 15

steps:
  # The signal's equation no longer looks at the platform track, where a wagon stands.
  - {at: 1, fault: logic-bug, relay: 1RA.HR}
  - {at: 2, occupy: AT}
  - {at: 4, expect: {system: normal}}

  # The matrix program works from the table, so it does not share the bug. Compare common-cause.
  - {at: 5, set: 1RA}
  - {at: 0, until: 15, expect: {signal 1R: stop}}
  - {at: 6, expect: {system: safe-stop}}
