"""Code compiled from nssf.proto; docs/nssf.md has the command."""
