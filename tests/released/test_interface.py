"""A program or a deployment that was written against a release keeps working."""

import re

import pytest

import lims
from tests.services.installation import ROOT, Installation

from . import kept
from .comparing import assert_kept, lines, read_intended

PROSE = {"description", "summary", "title"}
PARTS = ("commands", "outputs", "settings", "names", "jobs", "models", "routes")

each_release = pytest.mark.parametrize("release", kept.RELEASES)


@pytest.fixture(scope="module")
def today(tmp_path_factory):
    templates = {template for release in kept.RELEASES for template in kept.read(release, "messages.json")}
    # The OpenAPI document gives the limits of the database's integers, and a release's is made on SQLite.
    with Installation(tmp_path_factory.mktemp("interface"), DATABASE_URL="") as laboratory:
        return kept.describe(laboratory, templates)


@each_release
@pytest.mark.parametrize("part", PARTS)
def test_what_the_release_offered_is_still_there(today, release, part):
    assert_kept(kept.read(release, "interface.json")[part], today[part], f"{release}/interface/{part}")


def promises(node, *, sent=False):
    """An OpenAPI document without its prose. More may be answered or allowed, but no more demanded."""
    if isinstance(node, list):
        return [promises(child, sent=sent) for child in node]
    if not isinstance(node, dict):
        return node
    found = {}
    for key, value in node.items():
        if key in PROSE and isinstance(value, str):
            continue
        if key in ("enum", "required") and isinstance(value, list):
            found[key] = lines(sorted(map(str, value)))
        elif key == "parameters":
            found[key] = {each["name"]: promises(each) for each in value}
        else:
            found[key] = promises(value, sent=sent or key.endswith("Request"))
    if "operationId" in node:
        found["demands"] = sorted(each["name"] for each in node.get("parameters", []) if each.get("required"))
    if sent and node.get("type") == "object":
        found.pop("required", None)
        found["demands"] = sorted(node.get("required", []))
    return found


@each_release
def test_the_api_keeps_its_routes_and_keys(today, release):
    released = promises(kept.read(release, "openapi.json.gz"))
    assert_kept(released, promises(today["openapi"]), f"{release}/interface/openapi")


@each_release
def test_every_message_that_the_release_could_store_still_reads_in_chinese(today, release):
    assert_kept(kept.read(release, "messages.json"), today["messages"], f"{release}/interface/messages")


@each_release
def test_changed_code_does_not_carry_a_released_version(release):
    """The version keys stored evaluations, so other code with the same version would take them for its own."""
    is_that_release = kept.source_digest(ROOT) == kept.read(release, "release.json")["source"]
    assert (lims.__version__ == release) == is_that_release, "Raise the version in lims/__init__.py."


def test_each_intended_difference_has_a_reason_and_a_place_that_is_compared():
    subjects = [f"interface/{part}" for part in (*PARTS, "openapi", "messages")]
    subjects += [f"{backup}/{step}" for backup, steps in kept.COMPARED.items() for step in steps]
    compared = tuple(f"{release}/{subject}/" for release in kept.RELEASES for subject in subjects)
    for entry in read_intended():
        assert set(entry) == {"where", "now", "reason"}
        assert re.search(r"\w+ \w+", entry["reason"])
        assert [place for place in entry["where"] if not place.startswith(compared)] == []
