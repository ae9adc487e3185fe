"""Methods that a laboratory defines as data. docs/methods.md describes the definition."""
