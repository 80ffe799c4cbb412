"""A real OpenStack whose servers are namespaces. See docs/test-cloud.md."""
