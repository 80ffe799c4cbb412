# For `slicewright nssf examples/nssf-alone.yaml`: gateways that you run yourself.
default: web
contracts:
  video:
    apn: video
    snssai: {sst: 1, sd: "000001"}
    spgwc: 192.0.2.10
    planes:
      video1: {uprate: 10 Mbps, downrate: 20 Mbps, spgwu: [192.0.2.11, 192.0.2.12]}
  web:
    snssai: {sst: 1}
    spgwc: 192.0.2.20
    planes:
      web1: {uprate: 5 Mbps, downrate: 10 Mbps, spgwu: 192.0.2.21}
  # With no addresses, a slice is offered to 5G cores only.
  sensors:
    snssai: {sst: 3}
    planes:
      sensors1: {uprate: 1 Mbps, downrate: 1 Mbps}
subscribers:
  - {imsi: "001010000000001-001010000000999", service: [video, web]}
