"""The roles that a person can hold."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Role(models.TextChoices):
    TECHNICIAN = "technician", _("Technician")
    REVIEWER = "reviewer", _("Reviewer")
    SIGNATORY = "signatory", _("Signatory")
    MANAGER = "manager", _("Manager")
    CUSTOMER = "customer", _("Customer")


# These act on records, and only in the procedures that they are authorised for.
AUTHORISED_ROLES = (Role.TECHNICIAN, Role.REVIEWER, Role.SIGNATORY)
STAFF = (*AUTHORISED_ROLES, Role.MANAGER)
EVERYONE = (*STAFF, Role.CUSTOMER)
