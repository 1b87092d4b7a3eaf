"""`raos`."""

from functools import partial
from itertools import count
from pathlib import Path

import click

from fatigue_cli.cli import shared
from fatigue_cli.errors import InputError


@click.command()
@shared.case_argument
@click.option("--out", type=shared.PATH, metavar="DIR", help="Write the tables here instead.")
@click.option("--condition", "names", multiple=True, metavar="NAME", help="Only these loading conditions.")
@click.option(
    "--angle-step", type=shared.Number(1, 90), default=10, metavar="DEG", help="Between wave angles."
)
@click.option(
    "--frequencies", type=click.IntRange(4, 200), default=24, help="At which wave forces are solved."
)
@click.option("--force", is_flag=True, help="Replace tables that exist.")
@shared.set_option
def raos(
    case_file: Path,
    out: Path | None,
    names: tuple[str, ...],
    angle_step: float,
    frequencies: int,
    force: bool,
    overrides: tuple[str, ...],
) -> None:
    """Compute the ship's RAOs with Capytaine. Expect minutes for each loading condition.

    Each table goes to the file that its condition names, or else to raos/ beside the case.
    """
    from fatigue_cli.case.load import read_case
    from fatigue_cli.errors import suggestion
    from fatigue_cli.files import prepare_folder, slug, write_whole
    from fatigue_cli.model.computed_raos import compute_raos
    from fatigue_cli.readers.raos.own import own_text

    case = read_case(case_file, overrides, files_must_exist=False)
    conditions = {condition.name: condition for condition in case.vessel.loading_conditions}
    targets: dict[str, Path] = {}
    for name in names or conditions:
        if name not in conditions:
            raise InputError(f"{case_file}: has no loading condition {name}; {suggestion(name, conditions)}")
        given = conditions[name].raos
        named = given.file if given and given.file.lower().endswith(".csv") else f"raos/{slug(name)}.csv"
        target = out / f"{slug(name)}.csv" if out else case_file.parent / named
        if target in targets.values():
            raise InputError(
                f"{target}: two loading conditions would both be written here; give each its own name and "
                "file"
            )
        if target.exists() and not force:
            raise InputError(
                f"{target}: already exists; choose with --condition, write elsewhere with --out, or "
                "replace it with --force"
            )
        targets[name] = target
    for name, target in targets.items():
        prepare_folder(target.parent)
        with shared.progress_bar() as progress:
            step = partial(
                lambda what, done, total: progress(what, next(done), total), f"{name}: solves", count(1)
            )
            computed = compute_raos(case, conditions[name], step, angle_step, frequencies)
        write_whole({target: own_text(computed, digits=4)})
        file = (
            target.resolve().relative_to(case.source.folder.resolve())
            if not out and target.resolve().is_relative_to(case.source.folder.resolve())
            else target.resolve()
        )
        click.echo(f"{name}: {'; '.join(computed.notes)}. In the case, write")
        click.echo(f'  raos: {{file: "{file.as_posix()}", origin_m: {list(computed.origin_m or ())}}}')
