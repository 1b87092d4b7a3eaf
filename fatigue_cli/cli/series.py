"""`count`."""

from dataclasses import asdict
from pathlib import Path

import click

from fatigue_cli.cli import shared


@click.command()
@click.argument("file", type=shared.PATH)
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="NAME",
    help="A name, or a position from 1; all but time by default.",
)
@shared.curve_option
@shared.equivalent_options
@shared.json_option
def count(
    file: Path,
    columns: tuple[str, ...],
    sn_curve: str,
    equivalent_m: float | None,
    equivalent_cycles: float,
    as_json: bool,
) -> None:
    """Count series of stress in MPa by rainflow, and sum their damage."""
    from fatigue_cli.fatigue.curves import named_curve
    from fatigue_cli.methods.count import Counting, count_channels
    from fatigue_cli.readers.series import Series
    from fatigue_cli.report.terminal import console, print_table
    from fatigue_cli.report.text import figure

    how = Counting(named_curve(sn_curve), equivalent_m, equivalent_cycles)
    series = Series(file, columns)
    shared.announce_compiling()
    counts = count_channels(series.names, series.blocks(), how)
    for note in series.notes:
        shared.tell(f"Note: {note}")
    if as_json:
        shared.print_json(
            {
                "channels": [asdict(one) for one in counts],
                "sn_curve": how.curve.name,
                "warnings": series.notes,
            }
        )
        return
    print_table(
        ["Channel", "Samples", "Cycles", "Largest range, MPa", "Equivalent range, MPa", "Damage"],
        (
            [
                one.name,
                figure(one.samples),
                f"{one.cycles:,.1f}",
                *(figure(v, 4) for v in (one.largest_range_mpa, one.equivalent_range_mpa, one.damage)),
            ]
            for one in counts
        ),
    )
    console().print(
        f"\nCurve {how.curve.name}; residue as half cycles.\n"
        f"The equivalent range is for {equivalent_cycles:g} cycles at m = {counts[0].equivalent_m:g}."
    )
