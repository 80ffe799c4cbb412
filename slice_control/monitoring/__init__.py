"""How busy each replica is, from sFlow."""
