"""Management of sign-in."""
