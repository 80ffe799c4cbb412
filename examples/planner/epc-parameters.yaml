# Tighter budgets and faster servers than the defaults. docs/planner.md lists every key.
#   slicewright plan epc enbs.csv clouds.csv --parameters epc-parameters.yaml --plot map.png
control_budget: 23 ms
data_budget: 0.5 ms
loss: 1e-7
reach_km: 25
max_cores: 8
mme_rate: 10000
