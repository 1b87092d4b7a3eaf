"""What a user waits for: the first run, the help, a check, a run, and its reports."""

from benchmarks.measure import (
    ROTOR,
    ROTOR_NOTE,
    at_most,
    command,
    empty_cache,
    outcome,
    report,
    scratch,
    warm_up,
)


def main() -> None:
    warm_up()
    plain = command("run", ROTOR, "--json", repeats=3)
    sampling = plain.document["tables"]["sampling"][0]
    with scratch() as folder:
        reported = command("run", ROTOR, "--json", "--out", folder / "results", repeats=2)
        cold = command("run", ROTOR, environment=empty_cache(folder))
    told = "Compiling" in cold.stderr
    rows = [
        at_most("`--help`", command("--help", repeats=3).wall_s, 1, "s"),
        at_most("`validate`", command("validate", ROTOR, repeats=3).wall_s, 1, "s"),
        at_most("`run`, all methods", plain.wall_s, 3, "s"),
        at_most(
            f"Its interval, from {sampling['simulated_hours']} hours",
            100 * sampling["interval_reached"],
            2,
            "%",
        ),
        at_most("Its peak memory", plain.peak_mb, 1000, "MB"),
        at_most("Added by `--out`: report, workbook and tables", reported.wall_s - plain.wall_s, 4, "s"),
        at_most("`run` with no compiled kernels", cold.wall_s, 30, "s"),
        ("It says that it is compiling", "yes" if told else "no", "yes", outcome(told)),
    ]
    report("start_up", rows, ROTOR_NOTE)
