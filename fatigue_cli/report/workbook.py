"""The tables as a workbook, with numbers as numbers and users' text as text."""

import io
from collections.abc import Mapping
from datetime import datetime

import xlsxwriter

from fatigue_cli.errors import RunError
from fatigue_cli.report.csv_table import Rows, columns_of
from fatigue_cli.report.text import printable

_MOST_ROWS = 1_048_575


def workbook(tables: Mapping[str, Rows]) -> bytes:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        # A fixed date, so that the same result gives the same file.
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True, "bottom": 1})
        for name, rows in tables.items():
            if len(rows) > _MOST_ROWS:
                raise RunError(f"The table {name} has more rows than a worksheet can hold; split the case.")
            sheet = book.add_worksheet(name[:31])
            sheet.freeze_panes(1, 0)
            for j, column in enumerate(columns_of(rows)):
                values = [row.get(column) for row in rows]
                sheet.write_string(0, j, printable(column), bold)
                sheet.set_column(
                    j, j, 2 + min(100, max(10, len(column), *(len(v) for v in values if isinstance(v, str))))
                )
                for i, value in enumerate(values, 1):
                    if isinstance(value, str):
                        sheet.write_string(i, j, printable(value))
                    elif value is not None:
                        sheet.write(i, j, value)
    return content.getvalue()
