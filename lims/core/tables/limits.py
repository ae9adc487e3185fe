"""How much is read. docs/files.md states the same figures."""

from lims.core.messages import Message
from lims.core.tables.errors import TableError

MB = 1024 * 1024
MAX_BYTES = 100 * MB
MAX_UNPACKED_BYTES = 500 * MB
MAX_MEMBERS = 1000
MAX_ROWS = 1_000_000
MAX_COLUMNS = 1000
MAX_CELLS = 20_000_000
MAX_LINE_LENGTH = 100_000


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise TableError(Message("The file is larger than %(limit)s MB.", limit=MAX_BYTES // MB))


def too_many_cells() -> TableError:
    return TableError(
        Message(
            "The table is too large. The limits are %(rows)s rows, %(columns)s columns and %(cells)s cells.",
            rows=f"{MAX_ROWS:,}",
            columns=f"{MAX_COLUMNS:,}",
            cells=f"{MAX_CELLS:,}",
        )
    )
