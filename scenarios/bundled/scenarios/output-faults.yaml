# Output faults: read-back finds a driver that is stuck on, and a frozen voter passes nothing.
format: 1
station: loop
architecture: 2oo3
duration: 20

steps:
  - {at: 0, until: 20, expect: {signal 1R: stop}}

  # No channel asked for this output, so the supply is cut within a cycle.
  - {at: 2, fault: output-stuck, relay: 1RA.HR, value: 1}
  - {at: 2.1, expect: {system: safe-stop}}
  - {at: 5, repair: outputs}
  - {at: 6, reset: system}
  - {at: 9, expect: {system: normal}}

  # The voter's signal stops alternating.
  - {at: 10, fault: voter-frozen}
  - {at: 10.1, expect: {system: safe-stop}}
