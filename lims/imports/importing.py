"""Keeping an uploaded file, trying it against a register, and importing all of it or none."""

from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from lims.accounts.models import User
from lims.core import tables
from lims.core.access import require
from lims.core.errors import Refused, StaleEdit
from lims.core.files import MEGABYTE, safe_file_name
from lims.core.messages import Message
from lims.core.registers.edits import save_row
from lims.imports.models import Upload
from lims.imports.plans import Outcome, Plan
from lims.imports.registers import REGISTERS

# An import is one transaction, and on SQLite everybody else's saves wait for it.
MAX_ROWS = 5000
MAX_MEGABYTES = 5
KEPT_FOR = timedelta(days=1)


def keep_upload(*, user: User, register: str, name: str, content: bytes, update: bool = False) -> Upload:
    require(user, *REGISTERS[register].model.editors)
    if len(content) > MAX_MEGABYTES * MEGABYTE:
        raise Refused(_("The file is larger than %(size)s MB.") % {"size": MAX_MEGABYTES}, "file")
    Upload.objects.filter(at__lt=timezone.now() - KEPT_FOR).delete()
    name = safe_file_name(name)
    return Upload.objects.create(owner=user, register=register, name=name, content=content, update=update)


def dry_run(*, user: User, upload: Upload) -> Plan:
    """Raises `tables.Ambiguous` with a question, or `tables.TableError`."""
    register = REGISTERS[upload.register](user, update=upload.update)
    require(user, *register.model.editors)
    table = tables.read(bytes(upload.content), register.columns(), answers=upload.answers)
    if len(table.rows) > MAX_ROWS:
        raise tables.TableError(Message("An import takes up to %(limit)s rows. Split the file.", limit=f"{MAX_ROWS:,}"))
    return register.plan(table)


def import_upload(*, user: User, upload: Upload, digest: str) -> Plan:
    """Carry out the plan whose `digest` the person was shown, unless the register has changed under it."""
    plan = dry_run(user=user, upload=upload)
    changed = StaleEdit(Message("The register has changed since this was checked. Nothing was imported. Look again."))
    if plan.counts[Outcome.ERROR]:
        raise Refused(_("Nothing was imported, because some rows have errors."))
    if plan.digest != digest:
        raise changed
    with transaction.atomic():
        # Of two clicks at once, only one finds the file.
        if not Upload.objects.filter(pk=upload.pk).delete()[0]:
            raise changed
        for line in plan.writes:
            line.entry._change_reason = upload.name[:100]
            try:
                save_row(user=user, row=line.entry, version=line.entry.version)
            except (ValidationError, Refused) as error:
                raise changed from error
    return plan
