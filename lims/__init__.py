"""The laboratory: settings, people, customers and reference standards."""

# Stored evaluations and simulations are keyed by this, so it is raised straight after each release.
__version__ = "0.2.0.dev0"
