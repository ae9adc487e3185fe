"""The arithmetic of a CMC, in plain Python: how it is stated, derived from points, and looked up."""
