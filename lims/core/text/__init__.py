"""Labels and messages as a reader sees them: translated, with their symbols set."""
