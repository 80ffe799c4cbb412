# A three-tier MME, as measured on a testbed: a front end, workers and a state database.
#   slicewright plan chain mme.yaml --simulate
#   slicewright plan size mme.yaml --arrivals 50000 --budget 0.7ms
nodes:
  - {name: FE, rate: 115126, scv: 0.0225, arrivals: 6000}
  - {name: W, rate: 6716, scv: 0.6457, instances: 2}
  - {name: DB, rate: 23874, scv: 0.028}
routes:
  - {from: FE, to: W, p: 0.5, delay: 29.54e-6}
  - {from: W, to: FE, p: 0.59, delay: 29.54e-6}
  - {from: W, to: DB, p: 0.41, delay: 31.33e-6}
  - {from: DB, to: W, p: 1, delay: 31.33e-6}
