"""Management of the demonstration."""
