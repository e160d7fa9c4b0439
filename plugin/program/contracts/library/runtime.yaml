# What the macros of runtime/ai.h call.
version: 1
functions:
  __ai_assume:
    parameters: signed c
    steps: [assumes(c != 0)]
  __ai_buffer:
    parameters: pointer p, unsigned n
    steps:
      - has_size(p, n)
  __ai_input:
    parameters: pointer p, unsigned n
    steps:
      - receives(p, n)
