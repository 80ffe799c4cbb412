"""OpenAirInterface images: their configuration files, and the rates in their HSS."""
