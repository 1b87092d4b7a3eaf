"""A sweep, beside one command for each variant."""

from benchmarks.measure import ROTOR, ROTOR_NOTE, command, noted, report, scratch, warm_up

_VARIANTS = 10


def main() -> None:
    warm_up()
    factors = ",".join(f"{1.5 + i / _VARIANTS:g}" for i in range(_VARIANTS))
    with scratch() as folder:
        sweep = ("sweep", ROTOR, "--vary", f"sails.0.hot_spots.0.scf={factors}", "--out", folder)
        first, again = command(*sweep), command(*sweep)
    rows = [
        noted(f"`sweep` of {_VARIANTS} stress concentration factors, all methods", first.wall_s, "s"),
        noted("Its peak memory", first.peak_mb, "MB"),
        noted(
            f"{_VARIANTS} times one `run`, over the sweep",
            _VARIANTS * command("run", ROTOR, repeats=2).wall_s / first.wall_s,
            "×",
        ),
        noted("The same sweep again, with nothing left to do", again.wall_s, "s"),
    ]
    report("sweeps", rows, ROTOR_NOTE)
