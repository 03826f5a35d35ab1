"""The second program's terms for what lies between stations: block ends, block units and level crossings."""
