"""`run`."""

from pathlib import Path

import click

from fatigue_cli.cli import shared


@click.command()
@shared.case_argument
@click.option("--out", type=shared.PATH, metavar="DIR", help="Write results.json and the tables here.")
@shared.json_option
@shared.method_option
@shared.set_option
@shared.jobs_option
@shared.scheduler_option
@shared.check_option
def run(
    case_file: Path,
    out: Path | None,
    as_json: bool,
    methods: tuple[str, ...],
    overrides: tuple[str, ...],
    jobs: int | None,
    scheduler: str | None,
    check: bool,
) -> None:
    """Find the damage and life at the hot spots of a case."""
    from fatigue_cli.case.load import load_case
    from fatigue_cli.files import prepare_folder
    from fatigue_cli.methods.assess import assess
    from fatigue_cli.model.study import Study
    from fatigue_cli.report.folder import write_results
    from fatigue_cli.report.terminal import print_summary, print_warnings

    study = Study(load_case(case_file, overrides))
    if out:
        prepare_folder(out)
    with shared.means_for(jobs, scheduler) as means:
        result = assess(study, methods, means)
    if out:
        write_results(result, out)
    print_warnings(result.warnings)
    if as_json:
        shared.print_json(result.model_dump(mode="json"))
    else:
        print_summary(result)
    if check and not result.passes:
        raise click.exceptions.Exit(1)
