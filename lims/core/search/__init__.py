"""The search behind every list, and the indexes that keep it quick."""
