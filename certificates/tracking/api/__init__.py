"""The same under /api/v1/."""
