"""What ten times the work costs."""

import json
from functools import partial

import numpy as np
import yaml

from benchmarks.measure import ROTOR, ROTOR_NOTE, Row, at_most, best_s, figure, report, warm_up
from fatigue_cli import count, load_case, run

_HOURS = 1000
_STEP_S = 0.36
_SAMPLES = 4 * 10**6


def _direct_s(hours: int = _HOURS, copies: int = 1, step_s: float = _STEP_S, repeats: int = 1) -> float:
    given = yaml.safe_load(ROTOR.read_text("utf-8"))["sails"][0]["hot_spots"]
    hot_spots = [spot | {"name": f"{spot['name']} {i}"} for i in range(copies) for spot in given]
    overrides = [
        f"analysis.simulated_hours={hours}",
        f"analysis.time_step_s={step_s}",
        f"sails.0.hot_spots={json.dumps(hot_spots)}",
    ]
    return best_s(partial(run, load_case(ROTOR, overrides), ["direct"]), repeats)


def _row(what: str, small_s: float, large_s: float) -> Row:
    return at_most(f"{what}: {figure(small_s)} to {figure(large_s, 's')}", large_s / small_s, 11, "×")


def main() -> None:
    warm_up()
    base_s, series = _direct_s(repeats=2), np.random.default_rng(1).normal(0, 30, 10 * _SAMPLES)
    # A tenth at a time, so that the short series too comes from memory and not from the processor's cache.
    tenth_s = best_s(lambda: [count(each) for each in np.split(series, 10)]) / 10
    rows = [
        _row(f"Hours, from {_HOURS:,}", base_s, _direct_s(hours=10 * _HOURS)),
        _row("Hot spots", base_s, _direct_s(copies=10)),
        _row(f"Samples in an hour, from {3600 / _STEP_S:,.0f}", base_s, _direct_s(step_s=_STEP_S / 10)),
        _row(
            f"Samples in `count`, from {_SAMPLES:,}",
            tenth_s,
            best_s(partial(count, series)),
        ),
    ]
    report("scaling", rows, ROTOR_NOTE)
