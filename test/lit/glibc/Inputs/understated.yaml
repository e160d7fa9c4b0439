version: 1
functions:
  ffs:
    steps:
      - returns(between(0, 2))
  bzero:
    parameters: pointer s, unsigned n
    steps:
      - room(s, n)
      - writes(s, n - 1)
  strlen:
    parameters: pointer s
    steps:
      - reads(s, 2)
