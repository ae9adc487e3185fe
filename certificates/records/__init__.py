"""Raw records: entry, evaluation and review."""
