# Network faults: one of two brokers is lost, then the link between the systems, then both brokers.
format: 1
station: loop
architecture: 2x2oo2
duration: 25
networks: 2

steps:
  - {at: 1, set: 1RA}
  - {at: 2, until: 20, expect: {signal 1R: proceed}}

  # Every frame goes over both networks.
  - {at: 3, fault: broker-crash, network: L}
  - {at: 3, until: 7.9, expect: {system: normal}}

  # The master carries on alone. The other system stands by, and rejoins when the link returns.
  - {at: 8, fault: partition, groups: [[A, B], [C, D]], for: 4}
  - {at: 9, expect: {master: I, channel C: standby, system: degraded}}
  - {at: 15, expect: {system: normal}}

  # After three cycles with no quorum the output stage drops by itself.
  - {at: 20, fault: broker-crash, network: R}
  - {at: 20.2, until: 25, expect: {system: safe-stop, signal 1R: stop}}
