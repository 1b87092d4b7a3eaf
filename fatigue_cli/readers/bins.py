"""Tables of occurrences by bins, long or as a matrix: what wind matrices and scatter diagrams have in
common."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from fatigue_cli.errors import InputError
from fatigue_cli.readers.cells import Dialect, Row
from fatigue_cli.readers.table import key_of, read_rows
from fatigue_cli.units import Floats

MAX_CELLS = 200_000

_FIGURE = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_UNIT = r" ?(?:m/s|m|s|sec|°|deg|kn|kts?|knots)?"
_BIN = re.compile(
    rf"(?P<below>[<≤]=?|under )? ?(?P<above>[>≥]=?|over )? ?[\[(]?(-?){_FIGURE}{_UNIT}"
    rf"(?: ?(?:-|–|—|to|\.\.) ?{_FIGURE}{_UNIT})?[\])]? ?(?P<up>\+|-)?",
    re.IGNORECASE,
)
_TOTAL = re.compile(r"(totals?|sums?|summe|all|σ|∑)\b.*|[σ∑]", re.IGNORECASE)
_NOTHING = {"", "-", "–", "—", "."}
_VALUE = re.compile(
    r"(p|n|per_cent|prob\w*|occurr?\w*|counts?|freq\w*|percent\w*|pct|hours|share|fraction|weight|observations)(_.*)?"
)
_EDGE = re.compile(r"(.+?)_(lo|low|lower|min|from|hi|high|upper|max|to)(_.*)?")


@dataclass(frozen=True, eq=False)
class Axis:
    """The bin of each cell. An open end is NaN, and a bin given by its centre has both ends there."""

    name: str
    low: Floats
    high: Floats

    def centres(self, notes: list[str], from_zero: bool = True) -> Floats:
        """An open bin is as wide as its neighbour; a lowest one of heights or speeds starts from zero."""
        low, high = self.low.copy(), self.high.copy()
        edges = np.unique(np.concatenate([low[~np.isnan(low)], high[~np.isnan(high)]]))
        if (np.isnan(low) | np.isnan(high)).any():
            widths = np.diff(edges) if len(edges) > 1 else edges
            closed = (high - low)[high > low]
            first, last = (
                (closed[low[high > low].argmin()], closed[low[high > low].argmax()])
                if len(closed)
                else (widths[0], widths[-1])
            )
            if np.isnan(high).any():
                notes.append(f"its open bin from {low[np.isnan(high)][0]:g} up was taken as {last:g} wide")
            low, high = (
                np.where(np.isnan(low), 0 if from_zero else np.maximum(high - first, 0), low),
                np.where(np.isnan(high), low + last, high),
            )
        return (low + high) / 2

    def angles_deg(self) -> Floats:
        return (self.low + (self.high - self.low) % 360 / 2) % 360


@dataclass(frozen=True, eq=False)
class Binned:
    path: Path
    # A matrix has two axes, down and across, whose names may be empty.
    axes: list[Axis]
    values: Floats
    is_matrix: bool
    # All the words round the table, which may name a unit or a period.
    words: str
    notes: list[str]


def _bin(cell: str, dialect: Dialect) -> tuple[float, float] | None:
    if (number := dialect.number(cell)) is not None:
        return (number, number) if abs(number) < 1e4 else None
    if not (found := _BIN.fullmatch(cell)):
        return None
    first, second = (float(text.replace(",", ".")) if text else None for text in found.group(4, 5))
    first = (first or 0.0) * (-1 if found[3] else 1)
    if found["below"] or found["above"] or found["up"]:
        return (np.nan, first) if found["below"] else (first, np.nan)
    return first, first if second is None else second


def _axis(name: str, bins: list[tuple[float, float]]) -> Axis:
    low, high = np.array(bins).T
    return Axis(name, low, high)


def read_binned(path: Path, sheet: str | None) -> Binned:
    rows, dialect = read_rows(path, sheet)
    if sum(len(row.cells) for row in rows) > 5 * MAX_CELLS:
        raise InputError(f"{path}: has more than the limit of {MAX_CELLS:,} bins; use wider ones")
    reader = _Reader(path, dialect)
    for i, row in enumerate(rows[:50]):
        keys, words = (
            [key_of(cell.replace("%", " percent ")) for cell in row.cells],
            " ".join(c for r in rows[:i] for c in r.cells),
        )
        data = [each for each in rows[i + 1 :] if not each.is_comment]
        bins = sum(_bin(cell, dialect) is not None for cell in row.cells)
        if (
            data
            and not bins
            and len(keys) > 1
            and any(map(_VALUE.fullmatch, keys))
            and any(len(r.cells) == len(keys) for r in data[:5])
        ):
            return reader.long(row, keys, data, words)
        if data and bins >= 2 and len(row.cells) - bins <= 4 and not row.is_comment:
            return reader.matrix(row, data, words)
    raise InputError(
        f"{path}: is neither a matrix with bins along its top and side, nor a list with a column such as "
        "probability or occurrences"
    )


@dataclass
class _Reader:
    path: Path
    dialect: Dialect

    def _refusal(self, row: Row, message: str) -> InputError:
        return InputError(f"{self.path}, line {row.line}: {message}")

    def _value(self, row: Row, column: int) -> float:
        cell = row.cells[column].removesuffix("%").strip() if column < len(row.cells) else ""
        value = 0.0 if cell in _NOTHING else self.dialect.number(cell)
        if value is None or not 0 <= value < 1e15:
            raise self._refusal(
                row, f"{cell[:40]!r} in column {column + 1} is no count or share; give a number from 0 up"
            )
        return value

    def _label(self, row: Row, column: int, may_be_open: bool = False) -> tuple[float, float]:
        cell = row.cells[column] if column < len(row.cells) else ""
        if may_be_open and cell.lower() in ("", "inf", "∞"):
            return np.nan, np.nan
        if (found := _bin(cell, self.dialect)) is None:
            raise self._refusal(
                row,
                f"{cell[:40]!r} in column {column + 1} is no bin; write a centre, or a range such as "
                "1.0-1.5, <1 or ≥25",
            )
        return found

    def long(self, head: Row, keys: list[str], rows: list[Row], words: str) -> Binned:
        value, *others = (i for i, key in enumerate(keys) if _VALUE.fullmatch(key))
        headings = list(head.cells)
        if not any(re.search(r"\d", cell) for cell in rows[0].cells):
            headings = [
                f"{name} {unit}"
                for name, unit in zip(headings, [*rows.pop(0).cells, *[""] * len(keys)], strict=False)
            ]
        rows = [row for row in rows if not _TOTAL.fullmatch(next(filter(None, row.cells)))]
        for row in rows:
            if len(row.cells) > len(keys):
                raise self._refusal(
                    row, "has more cells than there are columns; check the separators and decimal marks"
                )
        axes: dict[str, Axis] = {}
        for i, key in enumerate(keys):
            cells = [row.cells[i] for row in rows if i < len(row.cells)]
            # Remarks are no axis. Were they one, bins would repeat, and that is refused.
            if key and i not in (value, *others) and any(_bin(cell, self.dialect) for cell in cells):
                edge = _EDGE.fullmatch(key)
                axis = _axis(key_of(headings[i]), [self._label(row, i, bool(edge)) for row in rows])
                if edge and (first := axes.get(edge[1])):
                    axis = Axis(
                        axis.name,
                        *(
                            (first.low, axis.low)
                            if edge[2][0] in "hut" or edge[2] == "max"
                            else (axis.low, first.low)
                        ),
                    )
                elif edge and sum(bool(e and e[1] == edge[1]) for e in map(_EDGE.fullmatch, keys)) != 2:
                    raise self._refusal(
                        head, f"{head.cells[i]} is one edge of a bin; give the other too, or the centre"
                    )
                axes[edge[1] if edge else f"{key} {i}"] = axis
        return Binned(
            self.path,
            list(axes.values()),
            np.array([self._value(row, value) for row in rows]),
            False,
            words,
            [],
        )

    def matrix(self, head: Row, rows: list[Row], words: str) -> Binned:
        cells = list(head.cells)
        hints = [
            row
            for row in rows
            if not any(_bin(cell, self.dialect) or _TOTAL.fullmatch(cell) for cell in row.cells)
        ]
        if inside := [row for row in hints if rows.index(row) not in (0, len(rows) - 1)]:
            raise self._refusal(
                inside[0],
                "holds no bin; keep one matrix to a file, and give directions as a list with a column "
                "for them",
            )
        rows = [row for row in rows if row not in hints]
        if not rows:
            raise self._refusal(head, "has no rows of bins below it")
        if self.dialect.delimiter is None:
            # White space cannot show an empty cell, nor an empty corner.
            if uneven := [
                row
                for row in rows
                if len(row.cells) != len(rows[0].cells) and not _TOTAL.fullmatch(row.cells[0])
            ]:
                raise self._refusal(
                    uneven[0], "has another number of cells than the first row; write 0 in empty ones"
                )
            corner = max(len(cells) - len(rows[0].cells) + 1, 0)
            cells = [" ".join(cells[:corner]), *cells[corner:]]
        side = next((j for j, cell in enumerate(rows[0].cells) if _bin(cell, self.dialect)), 0)
        across = [j for j in range(side + 1, len(cells)) if not _TOTAL.fullmatch(cells[j])]
        body = [row for row in rows if not any(map(_TOTAL.fullmatch, row.cells[: side + 1]))]
        if not across or not body:
            raise self._refusal(head, "has no bins but its totals")
        body = body[:-1] if len(body) > 1 and not any(body[-1].cells[: side + 1]) else body
        values = np.array([[self._value(row, j) for j in across] for row in body])
        notes = self._check_totals(values, rows, body, across, side)
        down = [self._label(row, side) for row in body for _ in across]
        top = [self._label(Row(head.line, cells), j) for j in across] * len(body)
        corner_text = " ".join(
            cells[: side + 1]
            + [cell for row in rows for cell in row.cells[:side]]
            + [cell for row in hints for cell in row.cells]
        )
        return Binned(
            self.path,
            [_axis(corner_text, down), _axis("", top)],
            values.ravel(),
            True,
            " ".join([words, corner_text, *cells, *(row.cells[side] for row in body)]),
            notes,
        )

    def _check_totals(
        self, values: Floats, rows: list[Row], body: list[Row], across: list[int], side: int
    ) -> list[str]:
        """Margins are left out, so they must be what they seem."""
        margins = [
            ([self._value(row, j) for j in across], values.sum(axis=0), row)
            for row in rows
            if row not in body
        ]
        for j in range(side + 1, max(len(row.cells) for row in body)):
            if j not in across:
                margins.append(([self._value(row, j) for row in body], values.sum(axis=1), body[0]))
        for stated, summed, row in margins:
            shares = [np.divide(each, max(np.sum(each), 1e-300)) for each in (stated, summed)]
            if any(stated) and np.abs(shares[0] - shares[1]).max() > 0.02:
                raise self._refusal(
                    row,
                    "the totals in the margin are not those of the cells; check for a shifted or unnamed "
                    "row or column",
                )
        off = [abs(sum(stated) / max(values.sum(), 1e-300) - 1) for stated, *_ in margins if any(stated)]
        return [
            f"its cells add up to {values.sum():.6g}, which its margins do not; the cells were used"
        ] * bool(off and min(off) > 0.005)
