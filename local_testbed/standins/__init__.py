"""Small stand-ins for the network functions. They speak real GTPv2-C, PFCP and GTP-U."""
