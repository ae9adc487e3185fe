"""The manager's page of integrity checks."""

from django.http import HttpResponse
from django.shortcuts import redirect, render

from certificates.integrity.models import Verification
from certificates.integrity.tasks import KIND
from lims.core.access import SignedInRequest, allow
from lims.core.roles import Role
from lims.jobs.api import Job, enqueue

MOST_LISTED = 30


@allow(Role.MANAGER)
def verifications(request: SignedInRequest) -> HttpResponse:
    job = Job.objects.filter(kind=KIND).order_by("pk").last()
    if request.method == "POST":
        if job is None or job.finished:
            enqueue(KIND, subject="laboratory")
        return redirect("integrity:verifications")
    outcomes = list(Verification.objects.all()[:MOST_LISTED])
    return render(request, "pages/integrity/verifications.html", {"outcomes": outcomes, "job": job})
