"""Whether a standard can be used today, worked out in the database so that lists can filter and sort by it."""

from datetime import timedelta

from django.db.models import Case, Exists, OuterRef, Q, QuerySet, Subquery, Value, When
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.standards.models import Outage, StandardCertificate

NOTICE = timedelta(days=30)
STATUSES = {
    "valid": (_("In force"), "success"),
    "expiring": (_("Expiring soon"), "warning"),
    "expired": (_("No valid certificate"), "danger"),
    "out": (_("Out of service"), ""),
}


def with_status(standards: QuerySet) -> QuerySet:
    """Adds `status`, and `valid_until` from the latest certificate that has come into force."""
    today = timezone.localdate()
    certificates = StandardCertificate.objects.filter(standard=OuterRef("pk"))
    outages = Outage.objects.filter(Q(until=None) | Q(until__gte=today), standard=OuterRef("pk"), since__lte=today)

    def covered(day: object) -> Exists:
        later = StandardCertificate.objects.filter(
            standard=OuterRef("standard"), valid_from__gt=OuterRef("valid_from"), valid_from__lte=day
        )
        return Exists(certificates.filter(~Exists(later), valid_from__lte=day, valid_until__gte=day))

    return standards.annotate(
        valid_until=Subquery(certificates.filter(valid_from__lte=today).values("valid_until")[:1]),
        status=Case(
            When(Exists(outages), then=Value("out")),
            When(~covered(today), then=Value("expired")),
            When(~covered(today + NOTICE), then=Value("expiring")),
            default=Value("valid"),
        ),
    )
