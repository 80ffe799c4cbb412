"""Latency budgets, breakout and chains."""
