"""`run`."""

from pathlib import Path

import click

from fatigue_cli.cli import shared


@click.command()
@shared.case_argument
@click.option("--out", type=shared.PATH, metavar="DIR", help="Write results.json and the tables here.")
@shared.json_option
@click.option(
    "--method",
    "methods",
    multiple=True,
    metavar="NAME",
    help="direct, spectral, superposition or correlation; by default all that the case has data for.",
)
@shared.set_option
@shared.jobs_option
@click.option("--check", is_flag=True, help="Exit with status 1 if a hot spot fails.")
def run(
    case_file: Path,
    out: Path | None,
    as_json: bool,
    methods: tuple[str, ...],
    overrides: tuple[str, ...],
    jobs: int | None,
    check: bool,
) -> None:
    """Find the damage and life at the hot spots of a case."""
    from fatigue_cli.case.load import load_case
    from fatigue_cli.files import prepare_folder
    from fatigue_cli.methods.assess import assess
    from fatigue_cli.methods.outcome import Means
    from fatigue_cli.model.study import Study
    from fatigue_cli.report.folder import write_results
    from fatigue_cli.report.terminal import print_summary, print_warnings
    from fatigue_cli.threads import all_cores

    study = Study(load_case(case_file, overrides))
    if out:
        prepare_folder(out)
    shared.announce_compiling()
    with shared.progress_bar() as progress:
        result = assess(study, methods, Means(jobs or all_cores(), progress))
    if out:
        write_results(result, out)
    print_warnings(result.warnings)
    if as_json:
        shared.print_json(result.model_dump(mode="json"))
    else:
        print_summary(result)
    if check and not result.passes:
        raise click.exceptions.Exit(1)
