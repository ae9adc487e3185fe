"""The DCC's figures and units. `.ci/checks/dcc` validates it against the schema, which checks neither."""

from datetime import date

import pytest
from lxml import etree

from certificates.issuing.dcc import NAMESPACES, dcc_xml
from certificates.issuing.dsi import dsi_unit
from certificates.issuing.printing.statements import conformity_statement
from certificates.procedures import method_samples
from certificates.procedures.bench import Customer, Order
from certificates.procedures.conformity import judged
from certificates.procedures.limits import Limits
from certificates.procedures.method import files
from tests.certificates.issuing.reading import PARTICULARS, ordering, snapshot_of
from tests.certificates.procedures.jjf1366.benches import mercury, platinum
from tests.fixtures.records import SPRT


def find(snapshot, path, **particulars):
    root = etree.fromstring(dcc_xml(snapshot, PARTICULARS.model_copy(update=particulars)))
    return [element.text for element in root.xpath(path, namespaces=NAMESPACES)]


@pytest.mark.parametrize(
    ("unit", "spelt"),
    [
        ("℃", r"\degreecelsius"),
        ("mV", r"\milli\volt"),
        ("µA", r"\micro\ampere"),
        ("MΩ", r"\mega\ohm"),
        ("m\u2126", r"\milli\ohm"),
        ("kHz", r"\kilo\hertz"),
        ("Pa", r"\pascal"),
        ("hPa", r"\hecto\pascal"),
        ("kg", r"\kilogram"),
        ("mg", r"\milli\gram"),
        ("min", r"\minute"),
        ("N·m", r"\newton\metre"),
        ("m/s²", r"\metre\second\tothe{-2}"),
        ("m·s⁻¹", r"\metre\second\tothe{-1}"),
        ("W/(m·K)", r"\watt\metre\tothe{-1}\kelvin\tothe{-1}"),
        ("1/min", r"\minute\tothe{-1}"),
        ("%RH", r"\percent"),
        ("", r"\one"),
        *((unknown, None) for unknown in ("HBW", "℉", "dBm", "W/m·K", "m/s/s", "%FS", "mmHg", "pH", "Gs")),
    ],
)
def test_units_are_spelt_as_the_d_si_has_them_or_not_at_all(unit, spelt):
    assert dsi_unit(unit) == spelt


def test_it_holds_the_figures_that_the_certificate_prints():
    expected = []
    for point in SPRT["points"]:
        y, U, k = point["expect"]["reported"]["y"], point["expect"]["reported"]["U"], "1.97"  # t₉₅ near ν = 200
        expected += [str(point["nominal"]), r"\degreecelsius", y, r"\degreecelsius", U, k, "0.95"]
    assert find(snapshot_of(platinum()), "//dcc:results//si:*[not(*)]") == expected


def test_typed_text_stays_text_and_an_amendment_names_what_it_replaces():
    sheet, bench = mercury()
    snapshot = snapshot_of((sheet, bench.model_copy(update={"customer": Customer(name="<a>&]]>\x01", address=" ")})))
    assert find(snapshot, "//dcc:customer//dcc:content") == ["<a>&]]>[U+0001]", "—"]
    assert find(snapshot, "//dcc:replacedUniqueIdentifier", replaces="ZS-1") == ["ZS-1"]


def test_verdicts_are_stated_only_if_the_order_asks():
    case = mercury({"mpe": "0.2"})
    assert find(snapshot_of(case), "//dcc:conformity") == []
    # 0.21, 0.26 and −0.22 are beyond 0.2.
    assert (
        sorted(find(snapshot_of(ordering(case, conformity_rule="simple")), "//dcc:conformity"))
        == ["fail"] * 3 + ["pass"] * 7
    )


def tried(slug):
    return method_samples.try_method(files.shipped()[slug], date(2026, 1, 1))


def test_a_correction_is_never_called_an_error():
    errors = "//dcc:quantity[@refType='basic_measurementError']"
    trial = tried("glass-thermometer")
    assert (len(find(snapshot_of(mercury()), errors)), find(trial, errors)) == (10, [])
    assert "Correction" in find(trial, "//dcc:results//dcc:quantity/dcc:name/dcc:content")
    results = tuple(judged(each.model_copy(update={"limits": Limits.within(0.2)}), "simple") for each in trial.results)
    bench = trial.bench.model_copy(update={"order": Order(conformity_rule="simple")})
    [table] = conformity_statement(trial.model_copy(update={"outcomes": results, "bench": bench}))["tables"]
    assert table.head[0][1].text == "Correction <i>Δ</i>/℃"


def test_the_uncertainty_of_a_level_is_in_decibels():
    assert find(tried("signal-generator"), "//dcc:noQuantity/dcc:content")[1].endswith(" dBm, U = 0.18 dB (k = 2)")


def test_a_failed_check_is_stated():
    snapshot = snapshot_of(mercury({"checks.alarm.verdict": "abnormal", "checks.alarm.remark": "不响"}))
    said = find(snapshot, "//dcc:statement//dcc:content[@lang='en']")
    assert {"Check: Temperature alarm: Abnormal", "Remark: Temperature alarm: 不响"} <= set(said)
