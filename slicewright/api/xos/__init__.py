"""XOS's REST API, for every model of the schema."""
