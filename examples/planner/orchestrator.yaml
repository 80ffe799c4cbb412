# A slice orchestration system with three domains. A job is a request for a slice.
# A domain's orchestrator (DSO) sets up the core and the radio side at once, and waits for both.
#   slicewright plan chain orchestrator.yaml --simulate
#   slicewright plan size orchestrator.yaml --budget 2ms --max-cores 10
nodes:
  - {name: GO, rate: 10000, scv: 0.65, cores: 6, arrivals: 10000}
  - &entity {name: SAE, rate: 10000, scv: 0.65, cores: 2}
  - {<<: *entity, name: RAE}
  - {<<: *entity, name: DSO1}
  - {<<: *entity, name: SDNC1}
  - {<<: *entity, name: NFVO1}
  - {<<: *entity, name: VIM1}
  - {<<: *entity, name: RRO1}
  - {<<: *entity, name: eNBs1}
  - {<<: *entity, name: DSO2}
  - {<<: *entity, name: SDNC2}
  - {<<: *entity, name: NFVO2}
  - {<<: *entity, name: VIM2}
  - {<<: *entity, name: RRO2}
  - {<<: *entity, name: eNBs2}
  - {<<: *entity, name: DSO3}
  - {<<: *entity, name: SDNC3}
  - {<<: *entity, name: NFVO3}
  - {<<: *entity, name: VIM3}
  - {<<: *entity, name: RRO3}
  - {<<: *entity, name: eNBs3}
routes:
  - {from: GO, to: SAE, p: 1/4}
  - {from: GO, to: RAE, p: 1/4}
  - {from: SAE, to: GO}
  - {from: RAE, to: GO}

  - {from: GO, to: DSO1, p: 1/12}
  - {from: DSO1, to: GO, p: 1/3}
  - {from: DSO1, to: SDNC1, p: 1/3}
  - {from: DSO1, fork: [NFVO1, RRO1], to: DSO1, p: 1/3}
  - {from: SDNC1, to: DSO1}
  - {from: NFVO1, to: VIM1, p: 1/2}
  - {from: VIM1, to: NFVO1}
  - {from: RRO1, to: eNBs1, p: 1/2}
  - {from: eNBs1, to: RRO1}

  - {from: GO, to: DSO2, p: 1/12}
  - {from: DSO2, to: GO, p: 1/3}
  - {from: DSO2, to: SDNC2, p: 1/3}
  - {from: DSO2, fork: [NFVO2, RRO2], to: DSO2, p: 1/3}
  - {from: SDNC2, to: DSO2}
  - {from: NFVO2, to: VIM2, p: 1/2}
  - {from: VIM2, to: NFVO2}
  - {from: RRO2, to: eNBs2, p: 1/2}
  - {from: eNBs2, to: RRO2}

  - {from: GO, to: DSO3, p: 1/12}
  - {from: DSO3, to: GO, p: 1/3}
  - {from: DSO3, to: SDNC3, p: 1/3}
  - {from: DSO3, fork: [NFVO3, RRO3], to: DSO3, p: 1/3}
  - {from: SDNC3, to: DSO3}
  - {from: NFVO3, to: VIM3, p: 1/2}
  - {from: VIM3, to: NFVO3}
  - {from: RRO3, to: eNBs3, p: 1/2}
  - {from: eNBs3, to: RRO3}
