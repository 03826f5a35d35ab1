# A double line that ends at a junction, after the accident in manual 004. Lengths and most names are made up.
format: 1
name: coast

stations:
  Zhuifen: coast/zhuifen.yaml
  Dadu-South: coast/dadu-south.yaml

sections:
  - {from: Zhuifen, to: Dadu-South, metres: 2000, blocks: 2, down: [east-line, east-line], up: [west-line, west-line]}
