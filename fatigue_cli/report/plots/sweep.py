"""Damage against what a sweep varied."""

from collections.abc import Sequence

from fatigue_cli.report.csv_table import Rows
from fatigue_cli.report.plots.canvas import drawing, finished, label, log_axis, panels, style
from fatigue_cli.report.text import figure

_MOST_LINES = 10


def sweep_svg(rows: Rows, varied: Sequence[str]) -> str:
    """A panel for each thing varied, and in it a line for each choice of the others: the worst verdict's
    damage."""
    worst = {
        row["variant"]: row
        for row in sorted((row for row in rows if row.get("governs")), key=lambda row: row["damage"])
    }
    cases = [worst[variant] for variant in sorted(worst)]
    varied = [key for key in varied if len({row[key] for row in cases}) > 1][:4] or varied[-1:]
    with drawing():
        sheet, axes = panels(len(varied), 1, 2.8 * len(varied), left=0.1, right=0.72, hspace=0.3)
        for axis, key in zip(axes, varied, strict=True):
            numeric = all(isinstance(row[key], float) for row in cases)
            lines: dict[str, list[tuple[float | str, float, float]]] = {}
            for row in cases:
                others = ", ".join(
                    f"{other.rpartition('.')[2]} {figure(row[other])}" for other in varied if other != key
                )
                lines.setdefault(others, []).append(
                    (row[key] if numeric else label(str(row[key])[-24:]), row["damage"], row["damage_ci95"])
                )
            for i, (others, points) in enumerate(lines.items()):
                x, damage, ci95 = zip(*(sorted(points) if numeric else points), strict=True)
                looks = style(i if len(lines) <= _MOST_LINES else 0, True) | (
                    {} if numeric else {"linestyle": "none"}
                )
                axis.errorbar(x, damage, ci95, label=label(others, 28), **looks)
            axis.set(xlabel=label(key, 70), ylabel="Damage at the worst hot spot")
            if cases and 0 < 30 * min(row["damage"] for row in cases) < max(row["damage"] for row in cases):
                axis.set_yscale("log")
                log_axis(axis.yaxis)
            if 1 < len(lines) <= _MOST_LINES:
                axis.legend(loc="upper left", bbox_to_anchor=(1, 1))
        return finished(sheet, "sweep").svg
