"""Template filters of the CMC pages."""
