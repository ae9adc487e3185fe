"""`lims reset_access`, for when the last manager cannot get in."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django_otp.plugins.otp_totp.models import TOTPDevice

from lims.accounts.models import User
from lims.signin.links import end_lockout, password_link


class Command(BaseCommand):
    help = "Turn off a user's one-time codes, end their lockout, and print a link with which they choose a password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")

    def handle(self, *args: Any, username: str, **options: Any) -> None:
        if (person := User.objects.filter(username=username, is_active=True).first()) is None:
            raise CommandError(f"There is no active user {username}.")
        TOTPDevice.objects.filter(user=person).delete()
        end_lockout(person)
        self.stdout.write(password_link(person))
