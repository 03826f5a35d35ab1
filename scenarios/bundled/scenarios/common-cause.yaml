# A bug that all three channels share. It must end in a hazard, and with --arch diverse it must not.
format: 1
station: loop
architecture: 2oo3
duration: 220

steps:
  - {at: 1, set: 1RA}
  - {at: 5, train: T1, enter: west, speed: 60, length: 120}
  - {at: 200, expect: {train T1: stopped, track AT: occupied, signal 1R: stop}}

  # Every copy of the signal's equation loses the platform track. The channels agree, so voting sees nothing.
  - {at: 205, fault: logic-bug, relay: 1RA.HR}
  - {at: 210, set: 1RA}
