"""Budgets are saved, compared, exported and imported, through the pages and the API."""

import json
import subprocess

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from python_calamine import CalamineWorkbook

from budgets.workbench import api, saving
from budgets.workbench.comparing import differences
from budgets.workbench.models import Budget
from lims.jobs.api import run_pending
from tests.fixtures.budgets import mass


@pytest.fixture
def client(client, technician):
    client.force_login(technician)
    client.cookies["django_language"] = "en"
    return client


def send(client, url, data, method="post"):
    return getattr(client, method)(url, data, content_type="application/json")


def upload(client, content):
    return client.post(reverse("workbench:import"), {"file": SimpleUploadedFile("budget.json", content)})


def test_an_unfinished_budget_is_saved_but_gives_no_report(client):
    assert send(client, reverse("workbench:create"), {"document": {"model": "a +"}}).status_code == 201
    budget = Budget.objects.get()
    assert (budget.document, budget.statement) == ({"model": "a +"}, "")
    assert "The budget is unfinished" in client.get(reverse("workbench:pdf", args=[budget.pk])).text


def test_a_stale_save_is_refused_with_the_differences(client, budget, colleague):
    saving.change_budget(by=colleague, budget=budget, document=mass("0.25"), version=1)
    response = send(client, reverse("workbench:save", args=[budget.pk]), {"document": mass("0.35"), "version": 1})
    assert (response.status_code, response.json()["version"]) == (409, 2)
    assert "<del>0.25</del>" in response.json()["html"]
    assert Budget.objects.get().document == mass("0.25")


def test_history_keeps_each_version_and_opens_a_copy_of_it(client, budget, colleague):
    saving.change_budget(by=colleague, budget=budget, document=mass(), version=1)
    saving.change_budget(by=colleague, budget=budget, document=mass("0.25"), version=1)
    newest, first = client.get(reverse("workbench:history", args=[budget.pk])).context["versions"]
    assert (newest[0], newest[1].history_user, first[0]) == (2, colleague, 1)
    assert newest[2] == [("a · 1 · Standard uncertainty u", "0.30", "0.25")]
    copy = client.get(reverse("workbench:new"), {"copy": budget.pk, "version": 1}).context["document"]
    assert copy == mass(title="砝码组 (copy)")


def test_removing_an_input_is_no_change_to_the_next():
    assert {label[0] for label, _, _ in differences(mass(), mass(inputs=mass()["inputs"][1:]))} == {"a"}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "gbk"])
def test_an_exported_document_imports_unchanged(client, budget, encoding):
    exported = client.get(reverse("workbench:json", args=[budget.pk])).getvalue().decode()
    upload(client, exported.replace('"10.00"', "10.00").encode(encoding))
    assert [each.document for each in Budget.objects.all()] == [mass(), mass()]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b'{"model": ', "line 1"),
        (b'{"name": "package"}', "not a budget document"),
        (b'{"inputs": [{"components": [1]}]}', "inputs[0].components[0]"),
        (b'{"model": "\\u0000"}', "cannot be stored"),
        (b'{"model": ' + b"[" * 50 + b"]" * 50 + b"}", "nested too deeply"),
        (b" " * 1_000_001, "larger than 1 MB"),
    ],
    ids=["cut short", "other JSON", "wrong shape", "NUL", "deep", "large"],
)
def test_a_bad_file_is_refused_with_its_cause(client, content, message):
    assert message in upload(client, content).text
    assert not Budget.objects.exists()


def test_the_spreadsheet_has_numbers_and_keeps_text_as_text(client, technician):
    document = mass()
    document["inputs"][0]["components"][0]["source"] = "=1+1"
    budget = saving.create_budget(by=technician, document=document)
    file = client.get(reverse("workbench:xlsx", args=[budget.pk])).getvalue()
    rows = CalamineWorkbook.from_filelike(SimpleUploadedFile("table.xlsx", file)).get_sheet_by_index(0).to_python()
    assert (rows[1][4], rows[1][9:12]) == ("=1+1", [0.3, 1, 0.3])
    assert {row[0]: row[1] for row in rows}["uc"] == pytest.approx(0.5)


def test_the_report_waits_for_monte_carlo_and_has_what_clause_5_1_4_lists(client, technician):
    document = mass(
        correlations=[{"between": ["a", "b"], "r": 1, "source": "one balance"}], monte_carlo={"trials": 1000}
    )
    url = reverse("workbench:pdf", args=[saving.create_budget(by=technician, document=document).pk])
    assert client.get(url).status_code == 202
    run_pending()
    printed = subprocess.run(["pdftotext", "-raw", "-", "-"], input=client.get(url).getvalue(), capture_output=True)
    text = "".join(printed.stdout.decode().split())
    wanted = [
        "m=a+b",
        "TypeB",
        "Sensitivity",
        "r(a,b)=1",
        "onebalance",
        "+0.24)",
        "=0.7g",
        "m=15.0g,U=1.4g,k=2",
        "1000trials",
    ]
    assert [part for part in wanted if part not in text] == []


def test_the_api_evaluates_a_document(client):
    answer = send(client, "/api/v1/evaluate/", mass(monte_carlo={"trials": 20_000})).json()
    assert (answer["y"], answer["u_c"], answer["reported"]["U"]) == (15, pytest.approx(0.5), "1.0")
    assert answer["monte_carlo"]["u"] == pytest.approx(0.5, abs=0.01)


@pytest.mark.parametrize(
    ("body", "path"), [(json.dumps(mass("x y")), "inputs[0].components[0].u"), ("[]", ""), ("{", ""), ("", "model")]
)
def test_the_api_points_at_a_fault(client, body, path):
    response = send(client, "/api/v1/evaluate/", body)
    assert (response.status_code, response.json()["errors"][0]["path"]) == (400, path)


@pytest.mark.parametrize("run", [{"trials": 1_000_000}, {"trials": "adaptive", "digits": 3}])
def test_the_api_refuses_a_long_monte_carlo_run(client, monkeypatch, run):
    monkeypatch.setattr(api, "MOST_WORK", 100_000)
    (error,) = send(client, "/api/v1/evaluate/", mass(monte_carlo=run)).json()["errors"]
    assert (error["path"], "too long" in error["message"]) == ("monte_carlo.trials", True)


def test_the_api_turns_away_monte_carlo_while_two_runs_are_going(client):
    with api._simulating, api._simulating:
        assert send(client, "/api/v1/evaluate/", mass(monte_carlo={})).status_code == 429
        assert send(client, "/api/v1/evaluate/", mass()).status_code == 200


def test_the_api_stores_changes_and_removes_with_versions(client, colleague):
    created = send(client, "/api/v1/budgets/", {"document": mass()}).json()
    assert (created["title"], created["statement"]) == ("砝码组", "m = 15.0 g, U = 1.0 g, k = 2")
    url, edit = f"/api/v1/budgets/{created['id']}/", {"document": mass(monte_carlo={"trials": 1000})}
    assert send(client, url, edit, "put").status_code == 400
    assert send(client, url, edit | {"version": 1}, "put").json()["version"] == 2
    assert send(client, url, {"document": {}, "version": 1}, "patch").status_code == 409
    assert client.post(f"{url}result/").status_code == 202
    run_pending()
    assert client.get(f"{url}result/").json()["monte_carlo"]["trials"] == 1000
    assert [client.delete(f"{url}?version={version}").status_code for version in (1, 2)] == [409, 204]
    assert client.get("/api/v1/budgets/").json()["results"] == []
