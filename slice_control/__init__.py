"""Decisions: contracts to models, subscribers, monitoring and provisioning."""
