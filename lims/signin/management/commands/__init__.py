"""The `reset_access` command."""
