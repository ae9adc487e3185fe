"""The one reader of uploaded and pasted tables, and the writers of exports. Imports no Django.

    columns = [
        Column("serial", ("出厂编号", "serial number"), required=True),
        Column("correction", ("修正值",), kind="number", unit="℃"),
    ]
    try:
        table = read(upload, columns, answers=answers)   # bytes, a binary file or pasted text
    except Ambiguous as question:   # show question.message and question.options,
        ...                         # then read again with answers[question.key] = the chosen option's value
    except TableError as error:     # show error.message
        ...
    for row in table.rows:
        row.number, row.values      # 7, {"serial": "00123", "correction": "-0.03"}

`read_sheets` gives the bare cells, `unpack` the files of a zip, and `write_csv` and `write_xlsx` an export's bytes.
All messages are `lims.core.messages.Message`s.
"""

from lims.core.tables.archives import Member, is_archive, unpack
from lims.core.tables.columns import Column
from lims.core.tables.decoding import decode
from lims.core.tables.delimited import Sheet
from lims.core.tables.errors import Ambiguous, Answers, Option, TableError
from lims.core.tables.reading import Row, Table, read
from lims.core.tables.sources import Source, read_sheets
from lims.core.tables.writing import CSV_TYPE, XLSX_TYPE, write_csv, write_xlsx

__all__ = [
    "CSV_TYPE",
    "XLSX_TYPE",
    "Ambiguous",
    "Answers",
    "Column",
    "Member",
    "Option",
    "Row",
    "Sheet",
    "Source",
    "Table",
    "TableError",
    "decode",
    "is_archive",
    "read",
    "read_sheets",
    "unpack",
    "write_csv",
    "write_xlsx",
]
