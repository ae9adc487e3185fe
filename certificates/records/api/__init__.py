"""/api/v1/records/: a record from its start to its approval."""
