"""A cloud and a switch fabric on one machine: a network namespace and a process per instance."""
