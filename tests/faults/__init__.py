"""Runs the whole system under seeded faults. docs/faults.md describes it."""
