version: 1
nonnull_variables: [console]
functions:
  send:
    parameters: pointer p, unsigned n, signed k, float x
    aliases: [send_all]
    binds_stream: true
    steps:
      - requires(p != null)
      - size = max(n * 2 - 0x10, -(k + 1))
      - reads(p + 1, size)
    outcomes:
      - [returns(-1)]
      - ["fills(p, 0, n, 1)", assumes(k >= 0), returns(length(p))]
  measure: {like: strlen, parameters: pointer s}
  half: {steps: [returns(0.5)]}
