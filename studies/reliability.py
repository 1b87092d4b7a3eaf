"""Bolado's three studies on his pile, in a year of North Sea weather."""

import math
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

from fatigue_cli import load_case, run
from fatigue_cli.readers.table import read_table
from studies.blocks import ROOT, SHARED, publish, table

CASE = ROOT / "cases/monopile_uncertainty.yaml"
RECORD = SHARED / "data/records/coastdat2_2014.csv"
PAPER_DAMAGE = 0.1581
# The paper's probability, that over its first, and its time in seconds.
PAPER = {
    "None": ("4.71e-05", "1", ""),
    "Natural frequency": ("2.46e-05", "0.52", "1,153"),
    "Damping": ("2.19e-04", "4.66", "1,886"),
    "Sea states": ("", "0.97 to 1.04", "21,371"),
}


def write_scatter(path: Path) -> None:
    """The record in cells of 0.5 m by 0.5 s."""
    record = read_table(RECORD)
    columns = [
        record.numbers(record.column(name)) for name in ("Significant wave height", "Zero-up-crossing period")
    ]
    cells, counts = np.unique(np.floor(2 * np.array(columns).T) / 2 + 0.25, axis=0, return_counts=True)
    lines = [f"{hs_m},{tz_s},{count}" for (hs_m, tz_s), count in zip(cells, counts, strict=True)]
    path.write_text("\n".join(["hs_m,tz_s,count", *lines]))


def rows_by(method: str, scatter: Path) -> list[list[str]]:
    curve = "support.hot_spots.0.sn_curve"
    settings: dict[str, Any] = {"climate.waves": {"file": scatter}, curve: {"m": 4, "log_a": 15}}
    # His scatter diagram is not printed, so the curve is placed to give his damage, and trends compare.
    damage = run(load_case(CASE, settings | {"uncertainty": {}}), method).verdicts[0].damage
    settings[curve] = {"m": 4, "log_a": 15 + math.log10(damage / PAPER_DAMAGE)}
    given = load_case(CASE).uncertainty
    assert given
    whole = given.model_dump(mode="json", exclude_unset=True)
    inputs, weather = whole.pop("inputs"), whole.pop("weather")
    studies = [{}, {"inputs": inputs[:1]}, {"inputs": inputs[1:]}, {"weather": weather}]
    rows, plain = [], 0.0
    for (name, paper), own in zip(PAPER.items(), studies, strict=True):
        start_s = time.perf_counter()
        top = run(load_case(CASE, settings | {"uncertainty": whole | own}), method).verdicts[0]
        taken_s = time.perf_counter() - start_s
        assert top.failure_probability and top.failure_probability_ci95 is not None
        plain = plain or top.failure_probability
        ours = f"{top.failure_probability:.2e} ± {top.failure_probability_ci95 / top.failure_probability:.2%}"
        rows.append(
            [name, f"`{method}`", ours, f"{top.failure_probability / plain:.3g}", f"{taken_s:.1f}", *paper]
        )
    return rows


def main() -> None:
    if not RECORD.exists():
        print(f"Skipped: {RECORD.name} is not beside the repository.")
        return
    with tempfile.TemporaryDirectory() as folder:
        write_scatter(scatter := Path(folder) / "scatter.csv")
        rows = [row for method in ("seidel", "spectral") for row in rows_by(method, scatter)]
    header = ["Uncertain", "Method", "Probability", "÷ none", "Seconds", "Paper", "÷ none", "Seconds"]
    publish("reliability.md", "bolado", table(header, rows))
