"""When to add, take over, drain and remove replicas. Deciding is a pure function; `enact` edits."""
