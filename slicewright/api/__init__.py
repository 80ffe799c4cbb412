"""The REST API. The command line is a client of it like any other."""
