# The scenario of "Network Slice Selection Function on M-CORD" (Diaz Rivera et al., 2018).
# An IMSI's last digit picks the service. Any other digit gets the default.
default: web
imsi_digits: 1
contracts:
  web:
    number: 1
    planes:
      web1: {uprate: 10 Mbps, downrate: 10 Mbps}
  video:
    number: 3
    planes:
      video1: {uprate: 30 Mbps, downrate: 30 Mbps}
