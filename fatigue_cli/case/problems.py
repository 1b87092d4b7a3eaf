"""Finding every mistake in a case at once, and wording each for its author."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache
from types import FunctionType
from typing import Annotated, Any, get_args

from pydantic import ConfigDict, TypeAdapter, ValidationError
from pydantic.fields import FieldInfo

from fatigue_cli.case.base import Problems, Section
from fatigue_cli.errors import suggestion
from fatigue_cli.readers.yaml_tree import Place

_BOUNDS = {
    "greater_than": ("gt", "above"),
    "greater_than_equal": ("ge", "at least"),
    "less_than": ("lt", "below"),
    "less_than_equal": ("le", "at most"),
}
_EXPECTED = {
    "float": "a number such as 12.5 or 1e7, with a decimal point and no unit",
    "finite": "a finite number",
    "int": "a whole number",
    "bool": "true or false",
    "string": "a single piece of text",
    "tuple": "a list, in brackets or with a dash before each item",
    "model": "a set of keys and values",
}


def validate(model: type[Section], data: Any, context: dict[str, Any]) -> tuple[Any, list[tuple[Place, str]]]:
    """The model and its problems. With any problem, the model is only partly filled."""
    try:
        section = model.model_validate(data, context=context)
    except ValidationError as error:
        found = list(_worded(model, error.errors()))
        section = _sound_part(model, data)
        return section, found + list(_broken_rules(section, (), partial=True))
    return section, list(_broken_rules(section, (), partial=False))


def sections_in(annotation: Any) -> Iterator[type[Section]]:
    if isinstance(annotation, type) and issubclass(annotation, Section):
        yield annotation
    for argument in get_args(annotation):
        yield from sections_in(argument)


def _section_at(model: type[Section], place: Place) -> type[Section]:
    for key in place:
        if isinstance(key, str):
            model = next(sections_in(model.model_fields[key].annotation))
    return model


def _worded(model: type[Section], errors: list[Any]) -> Problems:
    # Steps in angle brackets name the member of a union, which the user never typed.
    places = [tuple(key for key in error["loc"] if not str(key).startswith("<")) for error in errors]
    messages = [_message(model, place, error) for place, error in zip(places, errors, strict=True)]
    misspelt = {
        (*place[:-1], message.rpartition("did you mean ")[2].rstrip("?"))
        for place, message in zip(places, messages, strict=True)
    }
    holders = {place[:i] for place in places for i in range(len(place))}
    for place, message, error in zip(places, messages, errors, strict=True):
        follows_from_another = place in {"missing": misspelt, "too_short": holders}.get(error["type"], ())
        if not follows_from_another:
            yield place, message


def _message(model: type[Section], place: Place, error: Mapping[str, Any]) -> str:
    kind, value, details = error["type"], error["input"], error.get("ctx", {})
    if kind == "missing":
        meaning = _section_at(model, place[:-1]).model_fields[str(place[-1])].description
        return f"missing; add it. {meaning}"
    if kind == "extra_forbidden":
        if value is None and str(place[-1]).isdigit():
            return "not a key; if this is the end of a number, write a decimal point, not a comma"
        return f"unknown key; {suggestion(str(place[-1]), _section_at(model, place[:-1]).model_fields)}"
    if kind == "value_error":
        return str(details["error"])
    if value is None:
        return "is empty; give a value, or remove the key"
    shown = (
        f"{value[:40]!r}"
        if isinstance(value, str)
        else "a list"
        if isinstance(value, list)
        else "a set of keys"
    )
    if kind in _BOUNDS:
        key, words = _BOUNDS[kind]
        return f"must be {words} {details[key]:g}, not {value}; check the value and its unit"
    if kind == "literal_error":
        choices = details["expected"].replace(" or ", ", ").replace("'", "").split(", ")
        return f"cannot be {shown}; {suggestion(str(value), choices)}"
    if kind.endswith("too_short"):
        return "is empty; give at least one" if kind == "too_short" else "is empty; give some text"
    if kind.endswith("too_long"):
        return f"is longer than the limit of {details['max_length']}"
    expected = _EXPECTED.get(kind.partition("_")[0])
    return f"must be {expected}, not {shown}" if expected else str(error["msg"])


def _sound_part(model: type[Section], data: Any) -> Section:
    """The section with its wrong keys left out, so that reading one raises AttributeError."""
    with suppress(ValidationError):
        return model.model_validate(data)
    given = data if isinstance(data, dict) else {}
    values, wrong = {}, []
    for key, field in model.model_fields.items():
        if key in given:
            try:
                values[key] = _sound_value(field, given[key])
            except ValidationError:
                wrong.append(key)
    section = model.model_construct(**values)
    # After a misspelt key, a default proves nothing about what the user meant.
    unknown = given.keys() - model.model_fields.keys()
    meant = [
        key
        for key in model.model_fields
        if any(suggestion(u, model.model_fields).endswith(f" {key}?") for u in unknown)
    ]
    for key in model.model_fields if not isinstance(data, dict) else {*wrong, *meant} - values.keys():
        section.__dict__.pop(key, None)
    return section


def _sound_value(field: FieldInfo, value: Any) -> Any:
    inner = next(sections_in(field.annotation), None)
    is_list = "tuple[" in str(field.annotation)[:6]
    if inner is not None and isinstance(value, list) and value and is_list:
        return tuple(_sound_part(inner, item) for item in value)
    if inner is not None and isinstance(value, dict) and not is_list:
        return _sound_part(inner, value)
    annotation: Any = Annotated[(field.annotation, None, *field.metadata)]
    return TypeAdapter(tuple[annotation], config=ConfigDict(allow_inf_nan=False)).validate_python([value])[0]


@cache
def _rules_of(model: type) -> list[FunctionType]:
    members = [member for kind in model.__mro__ for member in vars(kind).values()]
    return [member for member in members if isinstance(member, FunctionType) and hasattr(member, "is_rule")]


def _broken_rules(value: Any, place: Place, partial: bool) -> Problems:
    if isinstance(value, tuple):
        for i, item in enumerate(value):
            yield from _broken_rules(item, (*place, i), partial)
    elif isinstance(value, Section):
        for check in _rules_of(type(value)):
            # A rule that needs a wrong key waits until that key is mended.
            with suppress(*([AttributeError] if partial else [])):
                yield from (((*place, *inner), message) for inner, message in check(value))
        for key, item in value.__dict__.items():
            yield from _broken_rules(item, (*place, key), partial)
