"""The network slice selection function: which gateways serve a subscriber."""
