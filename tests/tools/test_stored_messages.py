"""What a developer is told who rewords or removes a sentence that a release could store."""

import polib
import pytest

from lims.core.former_messages import RETIRED, REWORDED, Now
from tools import stored_messages, translations
from tools.strings import String, strings_in

OLD, NEW = "The bath %(name)s is unstable.", "The bath %(name)s is not stable."


@pytest.fixture(autouse=True)
def empty_table():
    reworded, retired = dict(REWORDED), list(RETIRED)
    REWORDED.clear()
    RETIRED.clear()
    yield
    REWORDED.clear()
    REWORDED.update(reworded)
    RETIRED[:] = retired


def told(source, translated):
    """What the check prints for a source with these messages, where OLD was released."""
    strings = [String(template, storable=True) for template in source]
    catalogues = [("a.po", polib.POEntry(msgid=template, msgstr=f"译 {template}")) for template in translated]
    return "\n".join(translations.project_faults(strings, catalogues, [OLD]))


def test_only_a_message_can_be_stored(tmp_path):
    (tmp_path / "code.py").write_text('_("a"); Message("b")')
    assert [string.text for string in strings_in(tmp_path) if string.storable] == ["b"]


def test_the_first_release_has_its_list():
    assert "Record %(number)s was returned: %(reason)s" in stored_messages.released_templates()


def test_rewording_fails_with_the_line_to_add_and_passes_with_it():
    assert told([OLD], [OLD]) == ""
    assert f'"{OLD}": Now("{NEW}"),' in told([NEW], [NEW])

    REWORDED[OLD] = Now(NEW)
    assert told([NEW], [NEW]) == ""


def test_a_removed_sentence_is_retired_and_keeps_its_translation():
    advice = told([], [OLD])
    assert f'add to RETIRED:\n#     "{OLD}",' in advice
    assert "Obsolete" not in advice

    RETIRED.append(OLD)
    assert told([], [OLD]) == ""
    assert f'msgid "{OLD}"' in told([], [])


def test_a_rewording_cannot_ask_for_a_value_that_old_rows_lack():
    present = "The bath %(bath)s is not stable."
    REWORDED[OLD] = Now(present)
    assert "have no value for bath" in told([present], [present])

    REWORDED[OLD] = Now(present, renamed={"name": "bath"})
    assert told([present], [present]) == ""


def test_the_table_must_agree_with_the_source():
    REWORDED[OLD] = Now(NEW)
    assert "must lead to a present or retired template" in told([], [])
    assert "Still in the source" in told([OLD, NEW], [OLD, NEW])

    RETIRED.append(OLD)
    assert "Both reworded and retired" in told([NEW], [OLD, NEW])
