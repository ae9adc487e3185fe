"""The demonstration laboratory. Its people and organisations are made up."""
