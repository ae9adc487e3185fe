"""Unpacking a zip of uploads in memory. Nothing is written to disk, and no name is ever used as a path."""

import io
import re
import struct
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field

from lims.core.messages import Message
from lims.core.tables import limits
from lims.core.tables.errors import TableError

ZIP_MARK = (b"PK\x03\x04", b"PK\x05\x06")

_DAMAGE = (zipfile.BadZipFile, zlib.error, struct.error, EOFError, OSError, ValueError, OverflowError, RuntimeError)
_LITTER = re.compile(r"(^|/)(__MACOSX/|(\.[^/]*|~\$[^/]*|Thumbs\.db|desktop\.ini|)$)", re.IGNORECASE)
_UTF8_FLAG, _ENCRYPTED_FLAG = 0x800, 0x1


@dataclass(frozen=True)
class Member:
    """A file from a zip. One that could not be unpacked has a `problem` and no data, and holds up no other."""

    #: Without folders or control characters. Two members may have the same name.
    name: str
    data: bytes = field(default=b"", repr=False)
    problem: Message | None = None


def is_archive(data: bytes) -> bool:
    """Whether this is for `unpack`. A workbook is a zip too, but is not."""
    if not data.startswith(ZIP_MARK):
        return False
    try:
        with open_zip(data) as archive:
            return not is_workbook(archive)
    except TableError:
        return True  # `unpack` says what is wrong with it.


def unpack(data: bytes) -> Iterator[Member]:
    """The files of a zip, one at a time. An archive that is damaged or past the limits is refused at the call."""
    limits.check_size(len(data))
    archive = open_zip(data)
    entries = [(name, entry) for entry in archive.infolist() if not _LITTER.search(name := _name(entry))]
    if len(entries) > limits.MAX_MEMBERS:
        raise _too_many_members()
    if not entries:
        raise TableError(Message("The archive has no files in it."))
    return (_member(archive, entry, name.rpartition("/")[2][-200:]) for name, entry in entries)


def open_zip(data: bytes) -> zipfile.ZipFile:
    # Counted before the directory is parsed. Workbooks inside bring a dozen entries each.
    if data.count(b"PK\x01\x02") > 50 * limits.MAX_MEMBERS:
        raise _too_many_members()
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
    except _DAMAGE:
        raise TableError(_damaged()) from None
    if sum(entry.file_size for entry in archive.infolist()) > limits.MAX_UNPACKED_BYTES:
        limit = limits.MAX_UNPACKED_BYTES // limits.MB
        raise TableError(Message("The file unpacks to more than %(limit)s MB.", limit=limit))
    return archive


def is_workbook(archive: zipfile.ZipFile) -> bool:
    names = {name.replace("\\", "/").lower() for name in archive.namelist()}
    return bool(names & {"xl/workbook.xml", "xl/workbook.bin"}) or {"mimetype", "content.xml"} <= names


def _name(entry: zipfile.ZipInfo) -> str:
    name = entry.orig_filename
    if not entry.flag_bits & _UTF8_FLAG:
        # Unmarked names are UTF-8 from macOS and Linux, and GBK from Chinese Windows.
        for encoding in ("utf-8", "gb18030"):
            with suppress(UnicodeError):
                name = name.encode("cp437").decode(encoding)
                break
    return "".join(character for character in name.replace("\\", "/") if character.isprintable())


def _member(archive: zipfile.ZipFile, entry: zipfile.ZipInfo, name: str) -> Member:
    # zipfile puts no bound on what bzip2 and LZMA expand to.
    if entry.flag_bits & _ENCRYPTED_FLAG or entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        problem = Message("The file has a password or an unusual compression. Pack it again as an ordinary zip.")
        return Member(name, problem=problem)
    try:
        limits.check_size(entry.file_size)
        with archive.open(entry) as file:
            return Member(name, file.read(entry.file_size + 1))
    except TableError as error:
        return Member(name, problem=error.message)
    except _DAMAGE:
        return Member(name, problem=_damaged())


def _damaged() -> Message:
    return Message("The file is damaged or incomplete.")


def _too_many_members() -> TableError:
    return TableError(Message("The archive has more than %(limit)s files.", limit=limits.MAX_MEMBERS))
