"""The probability of failure in the two examples that have an `uncertainty` section."""

from collections.abc import Iterator

from benchmarks.measure import Row, at_most, command, noted, report, warm_up
from studies.blocks import ROOT


def _rows(name: str, limit_s: float, *options: str) -> Iterator[Row]:
    finished = command("run", ROOT / "cases" / name, "--json", *options)
    governing = finished.document["verdicts"][0]
    probability, ci95 = governing["failure_probability"], governing["failure_probability_ci95"]
    yield at_most(f"`{' '.join([name, *options])}`", finished.wall_s, limit_s, "s")
    what = f"Interval of its governing probability, {probability:.3g} by `{governing['method']}`"
    # With `direct`, most of the interval is that of the damage, which `analysis.tolerance` sets.
    share = 100 * ci95 / probability
    yield noted(what, share, "%") if governing["method"] == "direct" else at_most(what, share, 2, "%")


def main() -> None:
    for name in ("monopile.yaml", "rotor.yaml"):
        warm_up(ROOT / "cases" / name)
    rows = [
        *_rows("monopile_uncertainty.yaml", 5, "--method", "spectral"),
        *_rows("rotor_uncertainty.yaml", 60),
    ]
    report("reliability", rows)
