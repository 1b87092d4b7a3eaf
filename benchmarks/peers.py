"""Other rainflow counters. Each gives Σ n S³ of a series, with the residue as half cycles."""

from collections.abc import Callable

import numba
import numpy as np

from fatigue_cli.units import Floats


def peers() -> dict[str, Callable[[Floats], float]]:
    """Imported late, so that benchmarks with no peer run without the `bench` extra."""
    import pylife.stress.rainflow as pylife
    import rustfatigue

    def by_pylife(series: Floats) -> float:
        detector = pylife.FourPointDetector(recorder=pylife.LoopValueRecorder()).process(series)
        whole = np.abs(detector.recorder.values_from - detector.recorder.values_to)
        half = np.abs(np.diff(detector.residuals))
        return float((whole * whole) @ whole + (half * half) @ half / 2)

    return {
        "pyLife": by_pylife,
        "rust-fatigue": lambda series: rustfatigue.damage_equiv_load(series, 3, 1) ** 3,
    }


@numba.njit
def plain_counter(series: Floats) -> float:
    """The three-point rule of ASTM E1049, sample by sample."""
    stack, first, end, total = np.empty(len(series)), 0, 0, 0.0
    for i in range(len(series)):
        point = series[i]
        if end > first and point == stack[end - 1]:
            continue
        if end > first and i + 1 < len(series) and (series[i + 1] - point) * (point - stack[end - 1]) >= 0:
            continue
        while end - first >= 2:
            size = abs(stack[end - 1] - stack[end - 2])
            if abs(point - stack[end - 1]) < size:
                break
            if end - first == 2:
                total, first = total + size**3 / 2, first + 1
            else:
                total, end = total + size**3, end - 2
        stack[end], end = point, end + 1
    return total + (np.abs(np.diff(stack[first:end])) ** 3).sum() / 2
