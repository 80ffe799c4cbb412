"""Nnssf (TS 29.531): the NSSF as a 5G core sees it."""
