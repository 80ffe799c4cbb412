"""Written by `python -m xproto.generate`. Edit xproto/models/ instead."""
