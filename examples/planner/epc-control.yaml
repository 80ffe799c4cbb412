# The control plane of an EPC for 2 million UEs at 1,000 a km². A job is one signalling procedure.
# The weights count each entity's messages in a worst-case service request, whose time is what is reported.
#   slicewright plan size epc-control.yaml --budget 1.5ms --max-cores 10
#   slicewright plan day epc-control.yaml --budget 1.5ms
nodes:
  - {name: RAN, rate: 1000, scv: 0, infinite: true, arrivals: 41943}
  - {name: MME, rate: 10000, scv: 0.65, weight: 5, instances: 2, cores: 7}
  - {name: cSGW, rate: 10000, scv: 0.65, weight: 2, cores: 8}
  - {name: cPGW, rate: 10000, scv: 0.65, weight: 2, cores: 4}
  - {name: PCRF, rate: 1000, scv: 0, infinite: true}
routes:
  - {from: RAN, to: MME}
  - {from: MME, to: RAN, p: 0.4196/2.4196}
  - {from: MME, to: cSGW, p: 1/2.4196}
  - {from: cSGW, to: MME, p: 1/1.3585}
  - {from: cSGW, to: cPGW, p: 0.3585/1.3585}
  - {from: cPGW, to: cSGW, p: 0.5}
  - {from: cPGW, to: PCRF, p: 0.5}
  - {from: PCRF, to: cPGW}
