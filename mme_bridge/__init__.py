"""The MME's way to the NSSF: a C library, and the Python half that it calls."""
