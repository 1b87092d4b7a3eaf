"""A fixed support: the tripod example."""

from benchmarks.measure import at_most, command, report, warm_up
from studies.blocks import ROOT

_TRIPOD = ROOT / "cases" / "tripod.yaml"


def main() -> None:
    warm_up(_TRIPOD)
    spectral, direct = (
        command("run", _TRIPOD, "--json", "--method", name) for name in ("spectral", "direct")
    )
    sampling = direct.document["tables"]["sampling"][0]
    reached = f"±{100 * sampling['interval_reached']:.1f} % from {sampling['simulated_hours']:,} hours"
    rows = [
        at_most("`spectral`", spectral.wall_s, 5, "s"),
        at_most(f"`direct`, to {reached}", direct.wall_s, 60, "s"),
    ]
    report("supports", rows, f"Case: `{_TRIPOD.name}`.")
