version: 1
functions:
  sensor:
    steps:
      - returns(input(0, 4000000000))
  some_room:
    parameters: unsigned most
    steps:
      - returns(allocate(input(1, most) * 2))
