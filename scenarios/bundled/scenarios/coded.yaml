# coded: one processor, whose check words give a flipped bit away.
format: 1
station: loop
architecture: coded
duration: 10

steps:
  - {at: 1, set: 1RA}
  - {at: 2, until: 4.9, expect: {signal 1R: proceed}}

  # There is no peer to compare with. The relay driver gets wrong words, and cuts the outputs within 140 ms.
  - {at: 5, fault: bit-flip, channel: A, relay: 21.WLR}
  - {at: 5.1, until: 10, expect: {system: safe-stop, signal 1R: stop, points 21: normal}}
