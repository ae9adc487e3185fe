"""Reference standards and equipment, with their certificates."""
