"""The pages of records: lists, entry and review."""
