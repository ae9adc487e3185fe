"""Database triggers against changes to evidence, and the check that none has happened."""
