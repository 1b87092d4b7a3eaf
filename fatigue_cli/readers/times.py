"""Columns of dates and times."""

import re
from datetime import UTC, datetime

import numpy as np

from fatigue_cli.readers.table import Table
from fatigue_cli.units import HOUR_S, Floats


def hours_since_1970(table: Table, column: int, pattern: str | None) -> Floats:
    """In UTC, where no zone is given. Whether 01/02 is in January is never guessed."""
    hours = np.empty(len(table.rows))
    for i, text in enumerate(table.texts(column)):
        try:
            if pattern:
                moment = datetime.strptime(text, pattern)
            else:
                iso = re.sub(
                    r"^(\d{4})[-/.](\d\d)[-/.](\d\d)(?:[-_](?=\d))?",
                    lambda m: f"{m[1]}-{m[2]}-{m[3]}{' ' * (m.end() > 10)}",
                    text,
                )
                moment = datetime.fromisoformat(iso.removesuffix(" UTC"))
        except (ValueError, re.error):
            expected = (
                f"does not fit time_format {pattern}"
                if pattern
                else "is no ISO time such as 2024-02-01 13:00; state time_format, such as %d/%m/%Y %H:%M"
            )
            raise table.refusal(i, column, f"{text[:40]!r} {expected}") from None
        hours[i] = (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp() / HOUR_S
    return hours
