"""/api/v1/: due dates, drift, checks and tests, and reverse traces."""
