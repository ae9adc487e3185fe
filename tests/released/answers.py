"""What a laboratory answers and prints, arranged by key so that an addition moves nothing else."""

import re
from collections import Counter

from . import internals
from .comparing import LINES, lines
from .documents import dcc_lines, printed_lines
from .laboratory import rows

REGISTERS = [
    *("budgets", "calibration-requests", "certificates", "cmc", "cmc/comparisons", "cmc/evaluations", "cmc/scopes"),
    *("customers", "instrument-models", "instruments", "methods", "order-items", "orders", "recalls", "records"),
    *("standard-certificates", "standard-conclusions", "standard-outages", "standard-plans", "standard-results"),
    *("standard-traces", "standard-upkeep", "standard-values", "standards"),
]
# What else is read of each row of a register.
DETAILS = {
    "cmc/evaluations": "",
    "methods": "",
    "orders": "progress/",
    "standard-plans": "chart/",
    "standard-traces": "certificates/",
    "standard-upkeep": "drift/",
}
# On a raw record: hashes, the length of the trail, the time of a correction, and the version of the software.
OF_THE_MOMENT = re.compile(r"[0-9a-f]{64}|(?<=\(#)\d+|\d{4}-\d\d-\d\d \d\d:\d\d(:\d\d)?|(?<=Zhunsheng )[\w.]+")


def by_key(items, key):
    keyed = {str(item[key]): item for item in items}
    assert len(keyed) == len(items), f"Two rows have the same {key}."
    return keyed


def registers(person):
    found = {}
    for register in REGISTERS:
        page = person.get(f"{register}/?page_size=500")
        assert page["next"] is None
        found[register] = by_key(page["results"], "slug" if register == "methods" else "id")
    for register, detail in DETAILS.items():
        for key, row in found[register].items():
            row[detail.strip("/") or "detail"] = person.get(f"{register}/{key}/{detail}")
    return found


def stored_record(person, pk):
    """All that the API says of a record which the release stored."""
    answer = _arranged(person.get(f"records/{pk}/"))
    answer["budgets"] = by_key(person.get(f"records/{pk}/budgets/"), "key")
    answer["history"] = person.get(f"records/{pk}/history/")
    return answer


def changed_record(person, pk):
    """The same of a record that has been worked on since, less what depends on the moment or the version."""
    answer = _arranged(person.get(f"records/{pk}/"))
    del answer["changed_at"], answer["snapshot"]
    return answer


def _arranged(record):
    record["cells"] = by_key(record["cells"], "path")
    if record["results"] is not None:
        record["results"] = by_key(record["results"], "key")
    findings = [f"{each['level']}: {each['message']} {each['paths']}" for each in record["findings"]]
    record["findings"] = lines(sorted(findings))
    record["advice"] = lines(sorted(record["advice"]))
    return record


def history(person, instrument):
    """An instrument's results at each point, by a name for the point."""
    points, visits = {}, Counter()
    for point in person.get(f"instruments/{instrument}/results/"):
        name = " ".join([point["series"], point["nominal"], point["nominal_unit"], *point["conditions"].values()])
        visits[name] += 1
        points[f"{name} #{visits[name]}"] = point
    return points


def histories(person):
    certified = sorted(set(rows("issuing.Certificate").values_list("instrument", flat=True)))
    return {str(instrument): history(person, instrument) for instrument in certified}


def printed(certificates):
    """The text of each certificate, of its raw record and of its DCC, by the id of its record."""
    documents = {}
    for certificate in certificates:
        documents[str(certificate.record_id)] = {
            "certificate": lines(printed_lines(internals.print_html("certificate", certificate))),
            "record": lines(printed_lines(internals.print_html("record", certificate))),
            "dcc": lines(dcc_lines(internals.dcc_xml(certificate))),
        }
    return documents


def newly_printed(certificates):
    """The same of certificates that have only just been issued, less what depends on the moment or the version."""
    documents = printed(certificates)
    for each in documents.values():
        each["record"] = lines(OF_THE_MOMENT.sub("…", line) for line in each["record"][LINES])
    return documents


def stored_messages():
    """In Chinese, the sentences that rows hold outside their snapshots."""
    found = {}
    for label, field in (("notices.Notice", "message"), ("records.Correction", "label"), ("jobs.Job", "failure")):
        stored = rows(label).values_list("pk", field)
        found[label] = {str(pk): internals.in_chinese(message) for pk, message in stored if message}
    return found
