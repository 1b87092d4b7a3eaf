"""Every value of a case, defaults included, as a table."""

from collections.abc import Iterator
from typing import Any

from fatigue_cli.case.base import Section


def input_rows(section: Section, path: str = "") -> Iterator[dict[str, Any]]:
    for key, value in section:
        where = f"{path}{key}"
        if isinstance(value, Section):
            yield from input_rows(value, f"{where}.")
        elif isinstance(value, tuple) and value and isinstance(value[0], Section):
            for i, item in enumerate(value):
                yield from input_rows(item, f"{where}.{i}.")
        elif value is not None and value != ():
            shown = (
                ", ".join(f"{each:g}" if isinstance(each, float) else str(each) for each in value)
                if isinstance(value, tuple)
                else value
            )
            yield {
                "path": where,
                "value": str(shown) if isinstance(shown, dict) else shown,
                "default": key not in section.model_fields_set,
            }
