"""What it costs to turn every effect on."""

import json
from functools import partial

import yaml

from benchmarks.measure import (
    ROTOR,
    ROTOR_NOTE,
    at_most,
    best_s,
    command,
    figure,
    report,
    settings,
    warm_up,
)
from fatigue_cli import load_case, run
from studies.blocks import ROOT

_OF_THE_SAIL = ("controller_time_constant_s", "mast", "rotor", "wind_factors")


def _data_for_effects() -> list[str]:
    """The reference rotor has none, so it borrows the example's."""
    example = yaml.safe_load((ROOT / "cases" / "rotor.yaml").read_text("utf-8"))
    return [
        *(f"sails.0.{key}={json.dumps(example['sails'][0][key])}" for key in _OF_THE_SAIL),
        f"analysis.coating_life_years={example['analysis']['coating_life_years']}",
    ]


def _times_s(overrides: list[str], repeats: int) -> tuple[float, float]:
    """Of the command, and of computing alone."""
    return (
        command("run", ROTOR, *settings(*overrides), repeats=repeats).wall_s,
        best_s(partial(run, load_case(ROTOR, overrides)), repeats),
    )


def main() -> None:
    with_data = [*_data_for_effects(), "analysis.effects=all"]
    # A few long steps are enough to compile what the effects need.
    warm_up(ROTOR, [*with_data, "analysis.time_step_s=0.5"])
    warm_up(ROTOR, ["analysis.effects=[]"])
    none = _times_s(["analysis.effects=[]"], 2)
    variants = {
        "All that the case has data for": _times_s(["analysis.effects=all"], 1),
        "All, with the example's data": _times_s(with_data, 1),
    }
    rows = [
        at_most(f"{name}, {how}: {figure(plain_s)} to {figure(all_s, 's')}", all_s / plain_s, 5, "×")
        for name, times_s in variants.items()
        for how, plain_s, all_s in zip(("the command", "computing"), none, times_s, strict=True)
    ]
    note = "The example's data is the controller, mast, rotor, shielding and coating of `cases/rotor.yaml`."
    report("effects", rows, f"{ROTOR_NOTE} {note}")
