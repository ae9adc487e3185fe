"""Users, roles, authorisations and the laboratory's profile."""
