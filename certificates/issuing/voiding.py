"""Voiding a certificate. `issuing` supersedes one as it issues its replacement."""

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.issuing.models import Certificate, Status, Withdrawal
from certificates.records import rights, states, trail
from certificates.records.models import Step
from lims.accounts.confirming import Confirmation
from lims.accounts.models import User
from lims.core.errors import Refused
from lims.core.roles import Role


@transaction.atomic
def void_certificate(*, by: User, certificate: Certificate, reason: str, confirmation: Confirmation) -> Withdrawal:
    record = states.lock(certificate.record_id)
    if not by.is_authorised(Role.SIGNATORY, certificate.procedure):
        rights.insist(_("You are not authorised as a signatory for this procedure."))
    if confirmation.user_id != by.pk:
        rights.insist(_("The password is not right. Nothing was signed."))
    if Withdrawal.objects.filter(certificate=certificate).exists():
        raise Refused(_("This certificate has already been superseded or voided."))
    reason = states.clean_reason(reason)
    withdrawal = Withdrawal.objects.create(certificate=certificate, status=Status.VOID, reason=reason, by=by)
    trail.append(record, Step.VOIDED, by=by, reason=reason, number=certificate.number)
    return withdrawal
