"""The tables of a method's certificate and raw record."""

from typing import Any

from certificates.procedures.method.definition import Method
from certificates.procedures.snapshot import Snapshot


def record_context(method: Method, snapshot: Snapshot) -> dict[str, Any]:
    return {"method": method, "sheet": snapshot.sheet}


def certificate_context(method: Method, snapshot: Snapshot) -> dict[str, Any]:
    return {"method": method, "sheet": snapshot.sheet}
