"""Each shipped method gives its annex's worked budgets, through a real record."""

import json
import math
from pathlib import Path

import pytest

import budgets.engine
from certificates.demo.methods import sample_record
from certificates.demo.workshop import Demo
from certificates.issuing.citations import gather_particulars
from certificates.issuing.printing.documents import document_html
from certificates.methods.publishing import install_shipped
from certificates.procedures.method.files import shipped
from tests.fixtures.records import submit

EXAMPLES = Path(budgets.engine.__file__).parent / "examples"
# By method: each case's table and nominal value.
CASES = {
    "pressure-gauge": {f"b-pressure-{n}": ("pressure", n) for n in ("20", "40", "60")},
    "torque-wrench": {f"c-torque-{n}": ("torque", n) for n in ("1", "20", "100", "300", "1000", "2000")},
    "weighing-instrument": {"d-scale": ("mass", "5000")},
    "brinell-tester": {f"e-brinell-{n.split('.')[0]}": ("hardness", n) for n in ("98.9", "214", "325")},
    "gauge-block": {"f-gauge-block": ("length", "100")},
    "glass-thermometer": {"g-glass-thermometer": ("temperature", "0")},
    "base-metal-thermocouple": {"h-thermocouple": ("temperature", "1000")},
    "pointer-meter": {
        "i-pointer-10v": ("dcv", "10"),
        "i-pointer-100v": ("dcv", "100"),
        "i-pointer-100ma": ("aci", "0.1"),
        "i-pointer-1a": ("aci", "1"),
    },
    "digital-multimeter": {
        f"j-dmm-{key}": (key, n)
        for key, n in {"dcv": "10", "dci": "100", "acv": "10", "aci": "1", "resistance": "1"}.items()
    },
    "power-sensor": {f"k-power-sensor-{n}ghz": ("factor", n) for n in ("12", "18")},
    "signal-generator": {
        "l-generator-10dbm": ("level", "-10"),
        "l-generator-100dbm": ("low_level", "-100"),
        "l-generator-120dbm": ("low_level", "-120"),
    },
}


def test_every_case_of_the_report_belongs_to_a_shipped_method():
    assert CASES.keys() == shipped().keys()
    assert {f"cnas-{name}" for cases in CASES.values() for name in cases} == {
        path.stem for path in EXAMPLES.glob("cnas-*.json")
    }
    assert all("starting point" in method.note.en and "起始模板" in method.note.zh for method in shipped().values())


@pytest.mark.parametrize("slug", CASES)
def test_a_record_reproduces_the_annex(slug, technician, reviewer, signatory, manager, customer):
    install_shipped(by=manager, slugs=[slug])
    demo = Demo(technician, reviewer, signatory, manager, customer, customer)
    record = submit(sample_record(demo, shipped()[slug], 1), technician)
    results = {(result.quantity, result.nominal): result for result in record.frozen.results}
    pages = [document_html(kind, record.frozen, gather_particulars(record)) for kind in ("certificate", "record")]
    for name, point in CASES[slug].items():
        expected, result = json.loads((EXAMPLES / f"cnas-{name}.json").read_bytes())["expect"], results[point]
        assert result.y == pytest.approx(expected["y"], rel=0, abs=1e-6 * expected["u_c"])
        assert (result.u_c, result.k, result.U) == pytest.approx([expected[key] for key in ("u_c", "k", "U")], rel=1e-6)
        assert (result.nu_eff or math.inf) == pytest.approx(float(expected["nu_eff"]), rel=1e-6)
        assert result.reported.model_dump(include=set(expected["reported"])) == expected["reported"]
        unused = [row["id"] for row in result.budget["components"] if not row["used"]]
        assert unused == expected.get("unused", [])
        for page in pages:
            assert f">{expected['reported']['y'].replace('-', '−')}<" in page
            assert f">{expected['reported']['U']}<" in page
