"""The NSSF's speed and memory."""
