"""What every section of a case shares: strictness, value types, and rules that span several keys."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Discriminator,
    Field,
    ValidationInfo,
)

from fatigue_cli.readers.yaml_tree import Place

# Typed shares such as 0.333 three times pass; what is left over is scaled away and reported.
SHARE_TOLERANCE = 1.5e-3

Problems = Iterator[tuple[Place, str]]
_Entry = TypeVar("_Entry")
_Rule = TypeVar("_Rule", bound=Callable[..., Problems])


class Section(BaseModel):
    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        use_attribute_docstrings=True,
        str_strip_whitespace=True,
        defer_build=True,
    )


def rule(method: _Rule) -> _Rule:
    """Mark a method that yields (place within the section, message) for keys that contradict each other.

    Pydantic's own validators stay silent while any key of their section is wrong. Rules run on whatever is
    sound, so all mistakes are listed at once.
    """
    method.is_rule = True  # type: ignore[attr-defined]
    return method


def by_shape(**tags: str) -> Discriminator:
    """Choose a union's member by whether the user wrote a mapping, a list or a single value."""

    def choose(value: Any) -> str:
        shape = "mapping" if isinstance(value, dict | BaseModel) else "value"
        return tags.get("list" if isinstance(value, list | tuple) else shape, tags["value"])

    return Discriminator(choose)


def _word_or_number(value: Any) -> str:
    return "<word>" if isinstance(value, str) and value[:1].isalpha() else "<number>"


word_or_number = Discriminator(_word_or_number)


def _existing(name: str, info: ValidationInfo) -> str:
    name = name.replace("\\", "/")
    folder: Path | None = (info.context or {}).get("folder")
    try:
        found = folder is None or (folder / name).exists()
    except OSError:
        found = False
    if not found:
        raise ValueError(f"there is no file {name}; paths are relative to the case file's folder")
    return name


def _three(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 3:
        raise ValueError("must be three numbers in brackets, [x, y, z], with decimal points")
    return value


def _two(value: Any) -> Any:
    if not isinstance(value, list | tuple) or len(value) != 2:
        raise ValueError("must be two numbers in brackets, [x, y], with decimal points")
    return value


def _whole(value: Any) -> Any:
    return (
        float(value)
        if isinstance(value, str)
        and re.fullmatch(r"[\d.]+e\+?\d", value, re.IGNORECASE)
        and value.count(".") < 2
        else value
    )


# May be written as 1e5.
Count = Annotated[int, BeforeValidator(_whole)]
Name = Annotated[str, Field(min_length=1, max_length=200)]
InputFile = Annotated[str, Field(min_length=1), AfterValidator(_existing)]
Coordinate = Annotated[float, Field(ge=-2000, le=2000)]
Point = Annotated[tuple[Coordinate, Coordinate, Coordinate], BeforeValidator(_three)]
Offset = Annotated[tuple[Coordinate, Coordinate], BeforeValidator(_two)]
Angle = Annotated[float, Field(ge=-360, le=360)]


class TableFile(Section):
    file: InputFile
    """CSV, text or a workbook."""
    sheet: Name | None = None
    """Of a workbook that has several."""


def for_condition(entries: Iterable[_Entry], condition: str) -> _Entry | None:
    """The entry that names this loading condition, or else the one that names none."""
    given = {entry.condition: entry for entry in entries}  # type: ignore[attr-defined]
    return given.get(condition, given.get(None))


def repeated_names(key: str, items: Iterable[Any]) -> Problems:
    seen: Counter[str] = Counter()
    for i, item in enumerate(items):
        if name := getattr(item, "name", None):
            seen[name] += 1
            if seen[name] > 1:
                yield (key, i, "name"), f"{name} is used twice; results need each name to be its own"


def shares_not_whole(key: str, what: str, shares: Iterable[float]) -> Problems:
    total = sum(shares)
    if abs(total - 1) > SHARE_TOLERANCE:
        yield (key,), f"{what} add up to {total:.6g}, not 1"
