"""A notice page on the data network, which subscribers of every slice can read."""
