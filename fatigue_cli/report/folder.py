"""The files of `run --out`."""

from pathlib import Path

from fatigue_cli.files import write_whole
from fatigue_cli.report.csv_table import Rows, csv_text
from fatigue_cli.report.result import Result


def all_tables(result: Result) -> dict[str, Rows]:
    return {
        "verdicts": [verdict.model_dump() for verdict in result.verdicts],
        "results": [row.model_dump() for row in result.results],
        **result.tables,
    }


def write_results(result: Result, folder: Path) -> None:
    files: dict[Path, str | bytes] = {
        folder / f"{name}.csv": csv_text(rows) for name, rows in all_tables(result).items()
    }
    stale = _earlier_tables(folder) - files.keys()
    # Last, so that whoever finds a new results.json finds the rest new too.
    write_whole(files | {folder / "results.json": result.to_json()})
    for path in stale:
        path.unlink(missing_ok=True)


def _earlier_tables(folder: Path) -> set[Path]:
    """Tables that an earlier run wrote here and nobody has changed. Left behind, they would pass for new."""
    try:
        earlier = all_tables(Result.model_validate_json((folder / "results.json").read_bytes()))
        written = {path: earlier.get(path.stem) for path in folder.glob("*.csv")}
        return {
            path for path, rows in written.items() if rows and path.read_bytes() == csv_text(rows).encode()
        }
    except (OSError, ValueError):
        return set()
