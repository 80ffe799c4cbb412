# Table 2 of Diaz Rivera's thesis on data-plane provisioning (2019).
# An IMSI's last two digits pick the service and the plane: ...11 is video1, ...24 is web2.
default: web
imsi_digits: 2
contracts:
  video:
    snssai: {sst: 1, sd: "000001"}
    planes:
      video1: {uprate: 10 Mbps, downrate: 20 Mbps}
      video2: {uprate: 15 Mbps, downrate: 30 Mbps}
  web:
    snssai: {sst: 1, sd: "000002"}
    planes:
      web1: {uprate: 5 Mbps, downrate: 10 Mbps}
      web2: {uprate: 2 Mbps, downrate: 4 Mbps}
      web3: {uprate: 1 Mbps, downrate: 2 Mbps}
  stresstest:
    planes:
      stress: {uprate: 100 Mbps, downrate: 100 Mbps}
