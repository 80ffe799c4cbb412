"""The operator's door, and the only place that wires the parts together."""
