"""`lims seed_demo`, which `lims serve --demo` runs."""

import os
import pkgutil
import secrets
from importlib import import_module
from typing import Any

from django.contrib.auth.hashers import make_password
from django.core.management.base import BaseCommand, CommandError
from django.db import transaction
from django.utils import translation

import certificates.demo
from certificates.demo.laboratory import PEOPLE, found_laboratory
from lims.accounts.models import Laboratory, User
from lims.accounts.setup import REAL_DATA, holds_real_data


class Command(BaseCommand):
    help = "Fill an empty database with a made-up laboratory, and give its users a password."

    def handle(self, *args: Any, **options: Any) -> None:
        password = os.environ.get("LIMS_DEMO_PASSWORD", "")
        if holds_real_data():
            raise CommandError(REAL_DATA)
        if not Laboratory.objects.exists():
            self.stdout.write("Building the demonstration laboratory. This happens once.")
            self.stdout.flush()
            with transaction.atomic(), translation.override("zh-hans"):
                self.build()
        shown = "the value of LIMS_DEMO_PASSWORD" if password else (password := secrets.token_urlsafe(9))
        User.objects.filter(username__in=PEOPLE).update(password=make_password(password))
        self.stdout.write(f"Demo users: {', '.join(PEOPLE)}")
        self.stdout.write(f"Password: {shown}")

    def build(self) -> None:
        demo = found_laboratory()
        names = [module.name for module in pkgutil.iter_modules(certificates.demo.__path__)]
        modules = [import_module(f"certificates.demo.{name}") for name in names]
        for module in sorted(modules, key=lambda module: getattr(module, "ORDER", 50)):
            if hasattr(module, "build"):
                module.build(demo)
