"""The software validates itself, and can fail."""

import subprocess

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from budgets.engine import components
from budgets.workbench.models import Validation
from lims import __version__
from lims.jobs.api import run_pending


def test_a_manager_gets_a_report_with_printed_and_calculated_figures(client, manager):
    client.force_login(manager)
    client.cookies["django_language"] = "zh-hans"
    assert "尚未在本系统上通过确认" in client.get("/").text
    for _ in range(2):
        client.post(reverse("workbench:validations"))
    run_pending()
    validation = Validation.objects.get()
    assert (validation.cases, validation.failures, validation.run_by) == (58, 0, manager)
    pdf = client.get(reverse("workbench:validation-report", args=[validation.pk])).getvalue()
    text = "".join(
        subprocess.run(["pdftotext", "-raw", "-", "-"], input=pdf, capture_output=True).stdout.decode().split()
    )
    assert [part for part in (__version__, "58个算例全部通过", "=93nm", "=0.000093mm") if part not in text] == []
    assert "尚未在本系统上通过确认" not in client.get("/").text


def test_a_wrong_divisor_fails_the_selftest(laboratory, monkeypatch, tmp_path, capsys):
    monkeypatch.setitem(components.DIVISORS, "arcsine", 1.5)
    with pytest.raises(CommandError, match="failed its validation"):
        call_command("selftest", "--output", str(tmp_path), "--language", "en")
    assert "FAILED CNAS report on CMC, annex K" in capsys.readouterr().out
    assert (tmp_path / f"{Validation.objects.get(failures__gt=0)}.pdf").read_bytes().startswith(b"%PDF")
