"""Reading a standard's certificate between its points."""

from collections.abc import Sequence
from decimal import Decimal

from certificates.procedures.bench import StandardCertificate, TablePoint


def _neighbours(points: Sequence[TablePoint], nominal: Decimal) -> list[TablePoint]:
    """The point itself, or the two around it. None outside the table: nothing is extrapolated."""
    below = [point for point in points if Decimal(point.nominal) <= nominal]
    above = [point for point in points if Decimal(point.nominal) >= nominal]
    if not below or not above:
        return []
    low = max(below, key=lambda point: Decimal(point.nominal))
    high = min(above, key=lambda point: Decimal(point.nominal))
    return [low] if Decimal(low.nominal) == nominal else [low, high]


def correction_at(certificate: StandardCertificate, nominal: Decimal) -> Decimal | None:
    """The correction, interpolated in a straight line."""
    around = _neighbours([point for point in certificate.points if point.correction], nominal)
    if not around:
        return None
    if len(around) == 1:
        return Decimal(around[0].correction)
    (x0, y0), (x1, y1) = [(Decimal(point.nominal), Decimal(point.correction)) for point in around]
    return y0 + (y1 - y0) * (nominal - x0) / (x1 - x0)


def uncertainty_at(certificate: StandardCertificate, nominal: Decimal) -> str:
    """U at the point, or the larger of its neighbours'. A point without its own has the certificate's."""
    stated = [point.U or certificate.U for point in _neighbours(certificate.points, nominal)] or [certificate.U]
    return max(stated, key=Decimal) if all(stated) else ""
