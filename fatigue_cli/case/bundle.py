"""A case with the files that it names, for a worker that shares no disk."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from fatigue_cli.case.base import Section
from fatigue_cli.case.model import Case, Source
from fatigue_cli.readers.text import files_in, read_bytes, sha256

MAX_SENT_BYTES = 2**30


def named_files(value: Any) -> Iterator[str]:
    if isinstance(value, tuple):
        for item in value:
            yield from named_files(item)
    elif isinstance(value, Section):
        for key, item in value:
            yield from [item] if (key == "file" or key.endswith("_file")) and item else named_files(item)


def fingerprint(case: Case) -> str:
    """The same for the same input, however it was written."""
    files = [sha256(case.source.locate(name)) for name in named_files(case)]
    return hashlib.sha256("\n".join([case.model_dump_json(exclude_unset=True), *files]).encode()).hexdigest()


@dataclass(frozen=True)
class Bundle:
    document: str
    source: Source
    # By the name in the case: its own name ("" for a folder), and the content of each file by its own name.
    files: dict[str, tuple[str, dict[str, bytes]]]

    @classmethod
    def of(cls, case: Case) -> "Bundle":
        paths = {name: case.source.locate(name) for name in named_files(case)}
        files = {
            name: (
                "" if path.is_dir() else path.name,
                {f.name: read_bytes(f, MAX_SENT_BYTES) for f in files_in(path)},
            )
            for name, path in paths.items()
        }
        return cls(case.model_dump_json(exclude_unset=True), case.source, files)

    def unpack(self, folder: Path) -> Case:
        moved = {}
        for i, (name, (main, contents)) in enumerate(self.files.items()):
            home = folder / str(i)
            moved[name] = home / main
            home.mkdir()
            for own_name, content in contents.items():
                (home / own_name).write_bytes(content)
        case = Case.model_validate_json(self.document)
        case._source = replace(self.source, moved=tuple(moved.items()))
        return case
