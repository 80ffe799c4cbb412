# Latency as part of the contract. docs/edge.md walks through it.
default: video
contracts:
  video:
    apn: video
    chain:
      - {function: firewall, traffic: tcp/23, settings: {block: tcp/23}}
      - {function: captions, traffic: udp/5004, start: on-demand, idle: 10 s, settings: {text: Captions are on}}
    planes:
      video1: {uprate: 5 Mbps, downrate: 20 Mbps}
  robots:
    apn: robots
    planes:
      robots1: {uprate: 4 Mbps, downrate: 8 Mbps, latency: 30 ms}
  ar:
    apn: ar
    breakout: {destinations: [10.0.10.0/24], when: over-budget}
    planes:
      ar1: {uprate: 5 Mbps, downrate: 10 Mbps, latency: 30 ms}
subscribers:
  - {imsi: "00101*", service: [video, robots, ar]}
