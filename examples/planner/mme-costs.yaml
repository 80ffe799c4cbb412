# The MME as four exponential stages in a row, at a public cloud's prices in dollars (messages of 200 bytes).
#   slicewright plan chain mme-costs.yaml --budget 1ms --scale W
arrivals_per_user: 0.1332   # Messages a second from one UE and one sensor.
nodes:
  - {name: FE, rate: 120000, arrivals: 8000, cost_per_million: 0.0016}
  - {name: W, rate: 10080, cost_per_core_hour: 0.2924}
  - {name: DB, rate: 100000, cost_per_core_hour: 4.64, cost_per_million: 0.2}
  - {name: output, rate: 5000000, cost_per_million: 0.018}
routes:
  - {from: FE, to: W}
  - {from: W, to: DB}
  - {from: DB, to: output}
