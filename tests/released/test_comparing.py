"""The comparison with a release sees what it has to see."""

import pytest

from .comparing import GONE, complaints, differences, lines
from .documents import dcc_lines, printed_lines
from .test_interface import promises


@pytest.mark.parametrize(
    ("then", "now"),
    [
        ({"U": "0.05"}, {"U": "0.05", "k": "2"}),
        (lines("ac"), lines("abc")),
        (0.1 + 0.2, 0.3),
        ("0.30000000000000004", "0.29999999999999993"),
    ],
)
def test_additions_and_a_floats_last_digit_are_no_difference(then, now):
    assert list(differences(then, now, "")) == []


@pytest.mark.parametrize(
    ("then", "now"),
    [
        ("0.10", "0.1"),
        ("2", 2),
        (True, 1),
        (0.05, 0.050001),
        (None, "pass"),
        ({"verdict": None}, {}),
        ([1], [1, 2]),
        (lines("ab"), lines("ba")),
        (lines("aa"), lines("a")),
    ],
)
def test_any_other_change_is_one(then, now):
    assert len(list(differences(then, now, ""))) == 1


def test_a_lost_line_is_named_with_what_stands_in_its_place():
    assert list(differences(lines("abcd"), lines("axc"), "s")) == [("s/b", "b", "x"), ("s/d", "d", GONE)]


def test_a_listed_difference_is_excused_only_as_listed_and_while_it_occurs():
    listed = [{"where": ["s/*/U"], "now": "0.06"}]
    then = {"1": {"U": "0.05"}}

    assert complaints(then, {"1": {"U": "0.06"}}, "s", listed) == []
    assert complaints(then, then, "other", listed) == []
    assert complaints(then, then, "s", listed) == ["s/*/U\n    is listed, but does not occur"]
    assert "s/1/U\n    then: 0.05\n    now:  0.07" in complaints(then, {"1": {"U": "0.07"}}, "s", listed)


def test_whitespace_counts_inside_printed_text_and_not_between_blocks():
    tight = "<p><i>U</i><sub>rel</sub>=1</p><table><tr><td>a<br>b</td><td></td></tr></table>"
    indented = tight.replace("<p>", "<p>\n  ").replace("<td>", "\n  <td>\n  ")

    assert printed_lines(tight) == printed_lines(indented) == ["U_{rel}=1", "a / b |"]
    assert printed_lines(tight.replace("</i>", "</i>\n"))[0] == "U _{rel}=1"


def test_a_dccs_value_is_named_by_what_it_means():
    source = b'<dcc xmlns="x"><release>1</release><q refType="error"><real><value>0.10</value></real></q></dcc>'
    assert dcc_lines(source) == ["error real.value: 0.10"]


@pytest.mark.parametrize(("schema", "breaks"), [("Record", False), ("RecordRequest", True)])
def test_the_api_may_answer_more_but_not_demand_more(schema, breaks):
    then, now = ({schema: {"type": "object", "required": list(names)}} for names in ("a", "ab"))
    assert bool(list(differences(promises(then), promises(now), ""))) == breaks
