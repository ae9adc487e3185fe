"""The tables of the raw record (appendix A) and of the certificate (appendix B)."""

from typing import Any

from certificates.procedures.snapshot import Snapshot


def record_context(snapshot: Snapshot) -> dict[str, Any]:
    return {"sheet": snapshot.sheet}


def certificate_context(snapshot: Snapshot) -> dict[str, Any]:
    return {"sheet": snapshot.sheet}
