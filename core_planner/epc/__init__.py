"""Plans an EPC over edge clouds: which cloud serves each eNB, and the cores that each cloud needs."""
