"""Template tags of the issuing app."""
