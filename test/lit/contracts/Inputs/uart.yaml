version: 1
functions:
  uart_read:
    parameters: pointer buffer, unsigned size
    steps:
      - room(buffer, size)
      - count = input(-1, size)
      - receives(buffer, max(count, 0))
      - returns(count)
