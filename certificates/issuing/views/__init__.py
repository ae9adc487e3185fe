"""Pages of the issuing app."""
