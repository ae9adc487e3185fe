"""The app's label is stored in every laboratory's database, so it stays the same wherever the folder moves."""

from django.apps import AppConfig


class StandardChecksConfig(AppConfig):
    name = "certificates.standard_checks"
    label = "upkeep"
