"""Management of integrity."""
