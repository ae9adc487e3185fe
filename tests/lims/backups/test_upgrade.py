"""`lims upgrade`, which `serve` runs first."""

import pytest
from django.core.management import CommandError, call_command
from django.db import connection

from lims.accounts.models import User
from lims.backups.management.commands import upgrade


@pytest.fixture
def steps(db, monkeypatch):
    taken = []
    monkeypatch.setattr(upgrade, "back_up_before_migrating", lambda: taken.append("backup"))
    monkeypatch.setattr(upgrade, "call_command", lambda name, **_: taken.append(name))
    return taken


def test_the_demo_refuses_a_real_laboratory_before_it_backs_up_or_migrates(steps, laboratory):
    with pytest.raises(CommandError, match="real laboratory"):
        call_command("upgrade", demo=True)
    assert steps == []

    laboratory.is_demo = True
    laboratory.save()
    call_command("upgrade", demo=True)
    assert steps == ["backup", "migrate", "seed_demo"]


def test_the_demo_refuses_users_without_a_laboratory(steps):
    User.objects.create_user("somebody")
    with pytest.raises(CommandError, match="real laboratory"):
        call_command("upgrade", demo=True)


def test_the_demo_accepts_a_database_without_tables(steps, monkeypatch):
    monkeypatch.setattr(connection.introspection, "table_names", list)
    call_command("upgrade", demo=True)
    assert steps[-1] == "seed_demo"
