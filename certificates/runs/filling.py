"""Working out which of an export's rows go into which cells, and putting them there."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta

from django.db import transaction
from django.utils.translation import gettext as _

from certificates.procedures.jjf1366.cells import point_label
from certificates.procedures.jjf1366.clock import clock_ahead, reading_times
from certificates.procedures.jjf1366.sheet import LoggerSheet
from certificates.records import drafting, trail
from certificates.records.models import Record
from certificates.runs import exports
from certificates.runs.models import Export, Logger, RememberedMapping
from certificates.runs.outcomes import Outcome, channels_of
from certificates.runs.sheets import logger_sheet
from certificates.runs.waking import wake
from certificates.traces import Match, Plateau, check_serial, match_readings
from lims.accounts.models import User
from lims.core import numbers
from lims.core.errors import Refused
from lims.core.messages import Message


@dataclass(frozen=True)
class Take:
    """One cell, and the row that belongs in it."""

    path: str
    point: Message
    channel: str
    source: str
    match: Match
    current: str
    # Whether the cell holds something that this file did not put there.
    typed: bool
    plateau: Plateau | None

    @property
    def clashes(self) -> bool:
        value = self.match.value
        return self.typed and value is not None and numbers.parse(self.current) != numbers.parse(value)


@dataclass
class Plan:
    takes: list[Take] = field(default_factory=list)
    # Cells that the file filled earlier and no longer has a row for, with their texts.
    withdrawn: dict[str, str] = field(default_factory=dict)
    gaps: list[Message] = field(default_factory=list)
    mismatch: Message | None = None

    @property
    def found(self) -> list[Take]:
        return [take for take in self.takes if take.match.value is not None]

    @property
    def clashes(self) -> list[Take]:
        return [take for take in self.takes if take.clashes]

    @property
    def digest(self) -> str:
        return trail.digest([[[take.path, take.current, take.match.value] for take in self.takes], self.withdrawn])

    @property
    def doubts(self) -> list[Message]:
        unsteady = dict.fromkeys(take.point for take in self.found if not take.plateau)
        doubts = [Message("At %(point)s the trace is not steady. Check the clock offset.", point=at) for at in unsteady]
        doubts += [take.match.warning for take in self.found if take.match.warning][:1]
        return [self.mismatch, *doubts] if self.mismatch else doubts

    def changes(self, *, overwrite: bool) -> dict[str, drafting.Typed]:
        changes = {path: drafting.Typed("", text) for path, text in self.withdrawn.items()}
        for take in self.found:
            if take.match.value != take.current and (not take.typed or (overwrite and take.clashes)):
                changes[take.path] = drafting.Typed(take.match.value or "", take.current)
        return changes


def feeds_of(export: Export, record: Record) -> dict[str, str]:
    """The file's channel for each ``<table>.<channel>`` of the record, or "" for none."""
    sheet, names = logger_sheet(record), [found.name for found in Outcome.of(export).channels]
    ours = [channel.name for channel in sheet.channels]
    usual = {name: name for name in ours if name in names}
    if not usual and len(ours) == len(names):
        usual = dict(zip(ours, names, strict=True))
    remembered = RememberedMapping.objects.filter(model=record.instrument.model_id).first()
    if remembered and set(remembered.feeds) == set(ours) and set(remembered.feeds.values()) <= {"", *names}:
        usual = remembered.feeds
    feeds = {
        f"{table.id}.{channel.id}": usual.get(channel.name, "")
        for table in sheet.runs
        for channel in sheet.channels
        if table.display == "stored"
    }
    chosen = export.feeds or {}
    return {key: chosen[key] if chosen.get(key) in ("", *names) else name for key, name in feeds.items()}


def basis_of(export: Export, record: Record) -> str:
    """Changes whenever other rows might be taken."""
    sheet = logger_sheet(record)
    times = [[path, *map(str, reading_times(sheet, point))] for _, point, path in sheet.points()]
    return trail.digest(
        [times, str(clock_ahead(sheet)), sheet.record_interval, feeds_of(export, record), export.reading]
    )


def plan_filling(export: Export, record: Record) -> Plan:
    sheet, outcome, plan = logger_sheet(record), Outcome.of(export), Plan()
    texts = sheet.texts()
    ours = {path: text for path, text in export.filled.items() if texts.get(path) == text}
    if trace := outcome.trace():
        plan.mismatch = check_serial(trace, record.instrument.serial)
    if (ahead := clock_ahead(sheet)) is None:
        plan.gaps.append(Message("Note what the timer and the logger showed, so that the clock offset is known."))
        plan.withdrawn = ours
        return plan
    channels, feeds = channels_of(export), feeds_of(export, record)
    plateaus = {found.name: found.plateaus for found in outcome.channels}
    for table, point, path in sheet.points():
        if table.display != "stored":
            continue
        label = point_label(sheet, table, point)
        times = {index: time for index, time in enumerate(reading_times(sheet, point)) if time}
        if len(times) < len(point.times):
            plan.gaps.append(Message("%(point)s has no reading times yet.", point=label))
        for channel in sheet.channels:
            if not (source := feeds[f"{table.id}.{channel.id}"]):
                continue
            matches = match_readings(channels[source], times.values(), clock_ahead=ahead, interval=_interval(sheet))
            for index, match in zip(times, matches, strict=True):
                cell, at = f"{path}.readings.{channel.id}.{index}", match.logged_at
                plateau = next((each for each in plateaus[source] if at and each.start <= at <= each.end), None)
                typed = bool(texts[cell]) and cell not in ours
                plan.takes.append(Take(cell, label, channel.name, source, match, texts[cell], typed, plateau))
    for channel in sheet.channels:
        if not any(name for key, name in feeds.items() if key.endswith(f".{channel.id}")):
            plan.gaps.append(Message("No channel of the file is chosen for %(channel)s.", channel=channel.name))
    found = {take.path for take in plan.found}
    stored = tuple(f"runs.{table.id}." for table in sheet.runs if table.display == "stored")
    plan.withdrawn = {path: text for path, text in ours.items() if path not in found and path.startswith(stored)}
    return plan


def _interval(sheet: LoggerSheet) -> timedelta | None:
    seconds = numbers.parse(sheet.record_interval)
    return timedelta(seconds=float(seconds)) if seconds is not None and 0 < seconds <= 86400 else None


def is_outdated(export: Export, record: Record) -> bool:
    """Whether the record holds readings from rows that the times, the clock or the mapping no longer point to."""
    texts = record.sheet.texts()
    ours = {path for path, text in export.filled.items() if texts.get(path) == text}
    if not ours or export.basis == basis_of(export, record):
        return False
    return export.state != Export.State.READ or bool(ours & set(plan_filling(export, record).changes(overwrite=False)))


def fill(export: Export, record: Record, plan: Plan, *, by: User, overwrite: bool, reason: str) -> Record:
    """The caller holds the locks of the record and the export, and made the plan under them."""
    drafting.attach_file(by=by, record=record, stored=export.file.name or "", name=export.name)
    saved = drafting.type_cells(by=by, record=record, changes=plan.changes(overwrite=overwrite), reason=reason)
    export.filled = {take.path: take.match.value for take in plan.found if take.clashes or not take.typed}
    export.feeds = feeds_of(export, saved.record)
    export.basis, export.doubts = basis_of(export, saved.record), [doubt.to_json() for doubt in plan.doubts]
    export.save()
    return saved.record


def _open(by: User, export: Export) -> tuple[Export, Record]:
    export = exports.open_export(by, export)
    if export.record is None or export.state != Export.State.READ:
        raise Refused(_("The file has not been read yet."))
    return export, export.record


@transaction.atomic
def choose_feeds(*, by: User, export: Export, feeds: Mapping[str, str]) -> None:
    export, record = _open(by, export)
    export.feeds = {key: feeds.get(key, "") for key in feeds_of(export, record)}
    used = [(key.partition(".")[0], name) for key, name in export.feeds.items() if name]
    if not {name for _table, name in used} <= {found.name for found in Outcome.of(export).channels}:
        raise Refused(_("Choose among the file's channels."))
    if len(set(used)) < len(used):
        raise Refused(_("One channel of the file cannot feed two channels of a table."))
    export.save()


@transaction.atomic
def fill_record(
    *, by: User, export: Export, seen: str, overwrite: bool = False, despite_serial: bool = False, reason: str = ""
) -> Plan:
    """Fill the cells as the preview showed them: `seen` is its plan's digest. The mapping is then remembered."""
    export, record = _open(by, export)
    plan = plan_filling(export, record)
    if seen != plan.digest:
        raise Refused(_("The record changed after this preview was drawn. Look at it once more."))
    if plan.mismatch and not despite_serial:
        raise Refused(plan.mismatch)
    if not plan.found and not plan.withdrawn:
        raise Refused(_("The file has no row for any of the reading times."))
    record = fill(export, record, plan, by=by, overwrite=overwrite, reason=reason)
    if plan.found:
        _remember(export, record)
    wake(Logger.objects.filter(record=record))
    return plan


def _remember(export: Export, record: Record) -> None:
    names = {channel.id: channel.name for channel in logger_sheet(record).channels}
    feeds = dict.fromkeys(names.values(), "")
    feeds |= {names[key.partition(".")[2]]: name for key, name in export.feeds.items() if name}
    learnt, model = {"mapping": export.outcome["mapping"], "feeds": feeds}, record.instrument.model_id
    RememberedMapping.objects.update_or_create(model_id=model, defaults=learnt)


@transaction.atomic
def read_others_alike(*, by: User, export: Export) -> None:
    """Read the run's other files from loggers of this model again, by the mapping now remembered for it."""
    export, record = _open(by, export)
    others = Export.objects.filter(
        record__in_run__run__loggers=record.pk, record__instrument__model=record.instrument.model_id
    )
    for other in others.exclude(record=record).select_related("record"):
        if other.record and other.record.editable:
            other.mapping = other.feeds = None
            exports.read_again(other)
