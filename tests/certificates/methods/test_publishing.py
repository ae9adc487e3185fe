"""Drafts, versions and retirement, by function, page and API."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from lxml import html

from certificates.issuing.citations import draft_particulars
from certificates.issuing.printing.documents import document_html
from certificates.methods import publishing
from certificates.methods.models import Method
from certificates.procedures import method_samples
from certificates.procedures.method import files
from certificates.records import catalogue, starting
from certificates.records.models import Record
from lims.core.errors import Refused
from tests.fixtures.methods import caliper


@pytest.fixture
def desk(client, manager):
    client.force_login(manager)
    client.defaults["HTTP_ACCEPT_LANGUAGE"] = "en"
    client.cookies["django_language"] = "en"
    return client


def as_shown(response):
    """What the page's main form would send untouched."""
    page = html.fromstring(response.content.decode())
    [form] = page.xpath("//form[@data-guard]")
    sent = {}
    for name, value in form.form_values():
        sent.setdefault(name, []).append(value.removeprefix("\n"))
    return sent


def test_a_record_keeps_the_version_that_it_started_with(published_method, manager, technician, instrument):
    instrument.model.procedure = "caliper"
    old = starting.start_record(by=technician, instrument=instrument)
    method = publishing.save_draft(by=manager, method=published_method, data=caliper() | {"code": "新"}, version=2)
    assert catalogue.procedures()["caliper"].code == "JJG 30—2012"
    publishing.publish_method(by=manager, method=method, version=method.version)
    new = starting.start_record(by=technician, instrument=instrument)
    followed = [Record.objects.get(pk=record.pk).procedure for record in (old, new)]
    assert [(each.code, each.method.version) for each in followed] == [("JJG 30—2012", 1), ("新", 2)]


def test_only_a_published_method_in_use_starts_records(drafted_method, manager):
    who = {"by": manager, "method": drafted_method}
    assert "caliper" not in dict(catalogue.procedure_choices())
    publishing.publish_method(**who, version=1)
    with pytest.raises(Refused):
        publishing.publish_method(**who, version=2)
    with pytest.raises(Refused):
        publishing.remove_method(**who, version=2)
    publishing.retire_method(**who, version=2)
    assert "caliper" not in catalogue.procedures()
    assert "caliper" in dict(catalogue.procedure_choices())
    publishing.retire_method(**who, version=3, retired=False)
    assert "caliper" in catalogue.procedures()


@pytest.mark.parametrize("slug", ["caliper", "jjf-1366"])
def test_an_identifier_is_given_once(drafted_method, manager, slug):
    with pytest.raises(Refused, match=slug):
        publishing.create_method(by=manager, data=caliper() | {"slug": slug})


def test_an_untried_method_cannot_be_published(manager):
    data = caliper()
    data["tables"][0]["samples"] = []
    with pytest.raises(publishing.Unfit) as refusal:
        publishing.publish_method(by=manager, method=publishing.create_method(by=manager, data=data), version=1)
    assert refusal.value.path == "tables[0].samples"


def test_the_api_stores_an_unfinished_draft_and_says_why_it_cannot_be_published(desk):
    def send(verb, path, **body):
        return getattr(desk, verb)(f"/api/v1/methods/{path}", body, content_type="application/json")

    data = caliper()
    data["tables"][0]["mpe"] = "0.1*dt"
    assert send("post", "", draft=data).json()["problems"][0]["path"] == "tables[0].mpe"
    assert send("post", "caliper/publish/", version=1).json()["errors"][0]["path"] == "tables[0].mpe"
    assert send("put", "caliper/", draft=caliper(), version=1).json()["problems"] == []
    assert send("put", "caliper/", draft=data, version=1).status_code == 409
    assert send("post", "caliper/publish/", version=1).status_code == 409
    assert send("post", "caliper/publish/", version=2).json()["published"]["version"] == 1
    [listed] = desk.get("/api/v1/methods/").json()["results"]
    assert (listed["slug"], listed["state"], listed["published_version"]) == ("caliper", "published", 1)


@pytest.mark.parametrize("slug", ["pressure-gauge", "signal-generator", "base-metal-thermocouple", "pointer-meter"])
def test_saving_the_editors_pages_untouched_changes_nothing(desk, manager, slug):
    [method] = publishing.install_shipped(by=manager, slugs=[slug])
    for page in ("edit/", f"tables/{method.draft['tables'][-1]['key']}/", "trial/"):
        url = method.get_absolute_url() + page
        assert desk.post(url, as_shown(desk.get(url))).status_code == 302
    method.refresh_from_db()
    assert method.draft == files.shipped()[slug].to_json()


def test_a_renamed_column_keeps_its_samples_and_the_page_says_what_broke(desk, drafted_method):
    url = f"{drafted_method.get_absolute_url()}tables/length/"
    desk.post(url, as_shown(desk.get(url)) | {"columns-0-key": "X"})
    drafted_method.refresh_from_db()
    assert drafted_method.draft["tables"][0]["samples"] == [{"nominal": "41.2", "X": "41.21 41.22 41.21"}]
    text = desk.get(drafted_method.get_absolute_url()).content.decode()
    assert "› 外尺寸 ›" in text
    assert "{L}" in text


def test_a_stale_edit_keeps_what_was_typed(desk, drafted_method):
    url = f"{drafted_method.get_absolute_url()}edit/"
    form = as_shown(desk.get(url))
    desk.post(url, form | {"code": "甲"})
    refused = desk.post(url, form | {"code": "乙"})
    assert (refused.status_code, as_shown(refused)["code"], Method.objects.get().code) == (409, ["乙"], "甲")


def test_an_exported_file_imports_as_the_same_draft(desk, drafted_method):
    content = desk.get(f"{drafted_method.get_absolute_url()}versions/0.json").content

    def upload(content, **more):
        return desk.post("/methods/import/", {"file": SimpleUploadedFile("m.json", content), **more})

    assert upload(content).context["form"].errors["file"][0].startswith("slug: ")
    assert upload(content[:-9]).context["form"].errors["file"]
    assert upload(content, replace="on").status_code == 302
    upload(json.dumps(json.loads(content) | {"slug": "copy"}).encode())
    assert Method.objects.get(slug="copy").draft == drafted_method.draft | {"slug": "copy"}


def test_a_methods_texts_stay_text(desk, manager, technician, instrument):
    markup = {"zh": "<b>{{ 7|add:7 }}%(x)s", "en": "<i>x</i><b>"}
    data = caliper() | {"name": markup, "title": markup, "note": markup}
    data["tables"][0] |= {"label": markup, "result": markup}
    data["tables"][0]["columns"][0]["label"] = markup
    method = publishing.create_method(by=manager, data=data)
    publishing.publish_method(by=manager, method=method, version=1)
    instrument.model.procedure = "caliper"
    record = starting.start_record(by=technician, instrument=instrument)
    pages = [desk.get(method.get_absolute_url() + page).content.decode() for page in ("", "tables/length/", "trial/")]
    desk.force_login(technician)
    pages.append(desk.get(record.get_absolute_url()).content.decode())
    trial = method_samples.try_method(method.drafted, record.calibrated_on)
    pages += [document_html(kind, trial, draft_particulars()) for kind in ("certificate", "record")]
    for page in pages:
        assert "&lt;b&gt;" in page
        assert "<b>{{" not in page
        assert "<i>x</i><b>" not in page


def test_the_editor_says_when_records_do_not_follow_the_draft_yet(desk, published_method, manager):
    url, notice = f"/methods/{published_method.pk}/edit/", "New records follow version 1 until it is published."
    assert notice not in desk.get(url).text
    method = publishing.save_draft(by=manager, method=published_method, data=caliper() | {"code": "新"}, version=2)
    assert notice in desk.get(url).text
    publishing.publish_method(by=manager, method=method, version=method.version)
    assert "until it is published" not in desk.get(url).text


def test_a_manager_is_told_once_of_a_revised_starting_point(desk, manager, monkeypatch):
    [method] = publishing.install_shipped(by=manager, slugs=["torque-wrench"])
    publishing.save_draft(by=manager, method=method, data=method.draft | {"code": "本所"}, version=method.version)
    publishing.publish_method(by=manager, method=method, version=method.version)
    download = "/methods/starting-points/torque-wrench.json"
    call_command("migrate", verbosity=0)
    assert not manager.notices.exists()
    assert download not in desk.get("/methods/starting-points/").text

    revised = files.shipped()["torque-wrench"].model_copy(update={"interval_months": 7})
    monkeypatch.setitem(files.shipped(), "torque-wrench", revised)
    for _ in range(2):
        call_command("migrate", verbosity=0)

    assert download in desk.get(manager.notices.get().path).text
    assert desk.get(download).json()["interval_months"] == 7
    assert desk.get("/methods/starting-points/unknown.json").status_code == 404
    assert catalogue.procedures()["torque-wrench"].code == "本所"
