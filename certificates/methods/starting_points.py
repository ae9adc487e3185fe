"""Telling managers that the software's starting point for one of their methods has been revised.

Nothing is published for them. A laboratory puts its own figures into a starting point, which a revision would replace.
"""

import hashlib

from django.urls import reverse

from certificates.methods.models import Method
from certificates.procedures.method import files
from lims.accounts.models import User
from lims.core.messages import Message
from lims.core.roles import Role
from lims.notices.telling import notify


def revised() -> list[Method]:
    """The methods in use that have a starting point's identifier, and none of whose versions is that starting point."""
    starting_points = files.shipped()
    found = []
    for method in Method.objects.in_use().filter(slug__in=starting_points):
        versions = [publication.as_draft for publication in method.publications.all()]
        if starting_points[method.slug] not in versions:
            found.append(method)
    return found


def announce_revised() -> None:
    """Tell each manager once of each revision."""
    managers = User.objects.with_role(Role.MANAGER)
    for method in revised():
        starting_point = files.shipped()[method.slug]
        # The file leaves defaults out, so it stays the same when methods gain a field.
        revision = hashlib.sha256(files.write_file(starting_point)).hexdigest()
        message = Message(
            "The software's starting point “%(name)s” differs from every version of the laboratory's method. "
            "The method has not been changed.",
            name=starting_point.name.message,
        )
        key = f"starting-point:{method.slug}:{revision}"
        notify(managers, key=key, message=message, path=reverse("methods:shipped"))
