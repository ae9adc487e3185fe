"""Functions and ranges of instrument models and of standards, and stored repeatability studies."""
