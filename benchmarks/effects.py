"""What it costs to turn every effect on."""

import json
from functools import partial

import yaml

from benchmarks.measure import (
    ROTOR,
    ROTOR_NOTE,
    Row,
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


def _row(what: str, none_s: float, all_s: float) -> Row:
    return at_most(f"{what}: {figure(none_s)} to {figure(all_s, 's')}", all_s / none_s, 5, "×")


def main() -> None:
    variants = [["analysis.effects=[]"], [*_data_for_effects(), "analysis.effects=all"]]
    for overrides in variants:
        warm_up(ROTOR, overrides)
    none, every = (command("run", ROTOR, "--json", *settings(*each), repeats=2) for each in variants)
    if skipped := [text for text in every.document["warnings"] if text.startswith("Effects skipped")]:
        raise SystemExit(skipped[0])
    rows = [
        _row("`run`, from no effects to all", none.wall_s, every.wall_s),
        _row("The same, computing", *(best_s(partial(run, load_case(ROTOR, each)), 2) for each in variants)),
    ]
    note = "Controller, mast, rotor, shielding and coating are those of `cases/rotor.yaml`."
    report("effects", rows, f"{ROTOR_NOTE} {note}")
