version: 1
checks: [default, unsigned-overflow]
effort: fast
domain: "zone"
entry:
  - fault
contracts: contracts.yaml
report: all
sarif: out/
fail-on: never
dump: ~
root: .
jobs: 2
widening-delay: 1
thresholds: 8
narrowing: 2
budget: 100
