"""The base of every endpoint under /api/v1/. docs/pages.md shows how to use it."""
