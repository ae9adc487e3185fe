"""Raw records, and what is kept about each: its evaluation, submissions, corrections and trail."""

from functools import cached_property
from typing import TYPE_CHECKING, Any, Self

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from lims.core.models import RegisterQuerySet

if TYPE_CHECKING:
    from certificates.procedures.base import Procedure
    from certificates.procedures.sheet import Sheet
    from certificates.procedures.snapshot import Snapshot
    from lims.accounts.models import User

USER = settings.AUTH_USER_MODEL


class State(models.TextChoices):
    DRAFT = "draft", _("Draft")
    EVALUATING = "evaluating", _("Evaluating")
    EVALUATED = "evaluated", _("Evaluated")
    SUBMITTED = "submitted", _("Submitted")
    CHECKED = "checked", _("Checked")
    ISSUING = "issuing", _("Issuing")
    ISSUED = "issued", _("Issued")
    ABANDONED = "abandoned", _("Abandoned")


EDITABLE = (State.DRAFT, State.EVALUATING, State.EVALUATED)
IN_REVIEW = (State.SUBMITTED, State.CHECKED)
EVALUATE_JOB = "records.evaluate"
ISSUE_JOB = "issuing.issue"


class RecordQuerySet(RegisterQuerySet["Record"]):
    def for_lists(self) -> Self:
        """Without the sheet, which can be large."""
        return self.select_related("instrument__model", "customer", "created_by").defer("data", "definition")


class Record(models.Model):
    """One calibration of one instrument. Change it through `drafting`, `evaluating`, `submitting` or `reviewing`."""

    number = models.CharField(_("record number"), max_length=30, unique=True)
    procedure_slug = models.CharField(_("procedure"), max_length=100)
    # A copy of the method's published version. None for a built-in procedure.
    definition = models.JSONField(null=True)
    instrument = models.ForeignKey("customers.Instrument", models.PROTECT, "records", verbose_name=_("instrument"))
    # Whose the instrument was when the record was started.
    customer = models.ForeignKey("customers.Customer", models.PROTECT, "records", verbose_name=_("customer"))
    item = models.ForeignKey("customers.OrderItem", models.PROTECT, "records", null=True)
    state = models.CharField(_("state"), max_length=12, choices=State, default=State.DRAFT)
    # The sheet. The trail hashes it as it is stored, so no migration may rewrite it: convert it as it is read.
    data = models.JSONField()
    # Counts changes to the sheet, not to the state.
    version = models.PositiveIntegerField(default=1)
    # The sheet's date, for lists and searches.
    calibrated_on = models.DateField(_("date of calibration"), null=True)
    # The record of the certificate that this one's is to replace.
    amends = models.ForeignKey("self", models.PROTECT, "amendments", null=True)
    amendment_reason = models.TextField(blank=True)
    # Everybody who entered or changed a value. None of them may check or approve it.
    contributors: "models.ManyToManyField[User, Any]" = models.ManyToManyField(USER, "contributed_records")
    created_by = models.ForeignKey(USER, models.PROTECT, "+", verbose_name=_("started by"))
    created_at = models.DateTimeField(default=timezone.now)
    changed_at = models.DateTimeField(_("last change"), default=timezone.now)
    # The newest submission. It stays when the record is returned, until the next one.
    submission = models.OneToOneField("Submission", models.PROTECT, related_name="+", null=True)
    return_reason = models.TextField(blank=True)
    checked_by = models.ForeignKey(USER, models.PROTECT, "+", null=True)
    approved_by = models.ForeignKey(USER, models.PROTECT, "+", null=True)

    objects = RecordQuerySet.as_manager()
    trigram_fields = ("number",)

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["state", "-id"], name="record_by_state"),
            models.Index(fields=["calibrated_on"], name="record_by_date"),
        ]
        verbose_name = _("record")
        verbose_name_plural = _("records")

    def __str__(self) -> str:
        return self.number

    def get_absolute_url(self) -> str:
        return reverse("records:record", args=[self.pk])

    @cached_property
    def procedure(self) -> "Procedure[Any]":
        from certificates.procedures.catalogue import load  # brings in NumPy, which most commands do not need

        return load(self.procedure_slug, self.definition)

    @property
    def sheet(self) -> "Sheet":
        """A fresh copy of the sheet. `Sheet.as_type` gives it the procedure's own type."""
        return self.procedure.sheet_type.model_validate(self.data)

    @property
    def method_version(self) -> int | None:
        """The number of the published method that it follows, or None for a built-in procedure.

        With `procedure_slug`, this identifies the version. Two copies of one definition can differ, because a later
        release writes out fields that an earlier one did not have.
        """
        if self.definition is None:
            return None
        return self.definition["version"]

    @property
    def subject(self) -> str:
        """Names the record in the job table."""
        return f"record:{self.pk}"

    @property
    def editable(self) -> bool:
        return self.state in EDITABLE

    @property
    def frozen(self) -> "Snapshot | None":
        """The snapshot that stands for the record from its submission on. A returned record has none."""
        in_force = not self.editable and self.state != State.ABANDONED
        return self.submission.snapshot if self.submission and in_force else None

    @property
    def status(self) -> tuple[str, str]:
        """The label and tone of its badge."""
        if self.editable and self.return_reason:
            return str(_("Returned")), "danger"
        tone = "success" if self.state == State.ISSUED else "warning" if self.state in IN_REVIEW else "info"
        return self.get_state_display(), "" if self.state in (State.DRAFT, State.ABANDONED) else tone

    @property
    def needs_reasons(self) -> bool:
        return self.submission_id is not None or self.amends_id is not None


class StoredEvaluation(models.Model):
    """The worker's last answer. It holds for as long as the sheet and the registers give the same `fingerprint`."""

    record = models.OneToOneField(Record, models.CASCADE, related_name="evaluation", primary_key=True)
    fingerprint = models.CharField(max_length=64)
    content = models.TextField()

    def __str__(self) -> str:
        return self.fingerprint


class Submission(models.Model):
    """A frozen snapshot. It is kept as text, because a JSON column may respell numbers and so change the hash."""

    record = models.ForeignKey(Record, models.PROTECT, "submissions")
    # Hashed, so no migration may rewrite it: convert it as it is read.
    content = models.TextField()
    sha256 = models.CharField(max_length=64)
    submitted_by = models.ForeignKey(USER, models.PROTECT, "+")
    submitted_at = models.DateTimeField(default=timezone.now)
    # For tracing from a standard to the results that rest on it.
    standards = models.ManyToManyField("standards.Standard", "submissions")

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.sha256[:12]

    @cached_property
    def snapshot(self) -> "Snapshot":
        from certificates.procedures.snapshot_formats import read_snapshot  # as in Record.procedure

        return read_snapshot(self.content)


class Correction(models.Model):
    """A value that was replaced or removed (ISO/IEC 17025 7.5.2)."""

    record = models.ForeignKey(Record, models.PROTECT, "corrections")
    path = models.CharField(max_length=300)
    # A stored Message.
    label = models.JSONField()
    old = models.TextField()
    new = models.TextField(blank=True)
    reason = models.TextField(blank=True)
    by = models.ForeignKey(USER, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"{self.path}: {self.old} → {self.new}"


class Attachment(models.Model):
    """An original file that readings were taken from, such as a logger's export."""

    record = models.ForeignKey(Record, models.PROTECT, "attachments")
    file = models.FileField()
    name = models.CharField(max_length=200)
    sha256 = models.CharField(max_length=64)
    by = models.ForeignKey(USER, models.PROTECT, "+")
    at = models.DateTimeField(default=timezone.now)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["record", "sha256"], name="file_attached_once")]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("records:attachment", args=[self.record_id, self.pk])


class Step(models.TextChoices):
    STARTED = "started", _("Started the record")
    EDITED = "edited", _("Entered values")
    ATTACHED = "attached", _("Attached a file")
    EVALUATION_REQUESTED = "evaluation_requested", _("Asked for an evaluation")
    EVALUATED = "evaluated", _("Evaluated the uncertainty")
    FAILED = "failed", _("A job failed")
    RETRIED = "retried", _("Tried the job again")
    SUBMITTED = "submitted", _("Submitted the record")
    RETURNED = "returned", _("Returned the record")
    CHECKED = "checked", _("Checked the record")
    APPROVED = "approved", _("Approved the record")
    ISSUED = "issued", _("Issued the certificate")
    SUPERSEDED = "superseded", _("Replaced the certificate")
    VOIDED = "voided", _("Voided the certificate")
    ABANDONED = "abandoned", _("Abandoned the record")


class TrailEntry(models.Model):
    """One step in a record's life. Each entry's hash covers the one before, so no migration may rewrite one."""

    record = models.ForeignKey(Record, models.PROTECT, "trail")
    sequence = models.PositiveIntegerField()
    at = models.DateTimeField()
    # Nobody, for a worker.
    actor = models.ForeignKey(USER, models.PROTECT, "+", null=True)
    actor_name = models.CharField(max_length=150, blank=True)
    via = models.CharField(max_length=10)
    step = models.CharField(max_length=30, choices=Step)
    reason = models.TextField(blank=True)
    # Text, whole numbers and lists of them only: those read back from any database as they were written.
    details = models.JSONField(default=dict)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["record_id", "sequence"]
        constraints = [models.UniqueConstraint(fields=["record", "sequence"], name="trail_has_one_line")]

    def __str__(self) -> str:
        return f"{self.sequence} {self.step}"
