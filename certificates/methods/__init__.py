"""Methods that a laboratory defines itself: their versions, editor and files."""
