"""Strict validation of TOML tables, with errors that name the place and the cure."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from ifcseismic.model.text import Field, InputError, Listing, Text, listing, problem_of, text
from ifcseismic.project.encoding import decode


class Table(BaseModel):
    """A table in which an unknown key is an error."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True, protected_namespaces=())

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, data: Any) -> Any:
        for key in data if isinstance(data, dict) else ():
            if key not in cls.model_fields:
                raise ValueError(
                    text("unknown key {key}; {cure}", key=repr(key), cure=suggestion(key, cls.model_fields))
                )
        return data


T = TypeVar("T", bound=BaseModel)

# The commonest messages of tomllib, named here so that they are translated.
TOML_FAULTS = (
    text("Invalid value"),
    text("Invalid statement"),
    text("Cannot overwrite a value"),
    text("Unclosed array"),
    text("Unclosed inline table"),
    text("Illegal character '\\n'"),
    text("Unescaped '\\' in a string"),
    text("Expected '=' after a key in a key/value pair"),
    text("Expected ']' at the end of a table declaration"),
    text("Expected newline or end of document after a statement"),
)
# By the type of pydantic's error. The placeholders are the keys of its context.
_EXPECTED = {
    "greater_than": text("it should be greater than {gt}"),
    "greater_than_equal": text("it should be greater than or equal to {ge}"),
    "less_than": text("it should be less than {lt}"),
    "less_than_equal": text("it should be less than or equal to {le}"),
    "multiple_of": text("it should be a multiple of {multiple_of}"),
    "literal_error": text("it should be {expected}"),
    "too_short": text("it should have at least {min_length} items"),
    "too_long": text("it should have at most {max_length} items"),
    "finite_number": text("it should be a finite number"),
}
_TYPES = {
    "float": text("it should be a valid number"),
    "int": text("it should be a valid integer"),
    "bool": text("it should be true or false"),
    "string": text("it should be text in double quotes"),
    "list": text("it should be a list in square brackets"),
    "tuple": text("it should be a list in square brackets"),
}


def suggestion(word: str, known: Iterable[str]) -> Text:
    by_lower = {name.lower(): name for name in known}
    nearest = difflib.get_close_matches(word.lower(), by_lower, n=1, cutoff=0.6 if len(by_lower) < 20 else 0)
    if nearest:
        return text("did you mean {name}?", name=repr(by_lower[nearest[0]]))
    return (
        text("use one of {names}", names=listing(by_lower.values())) if by_lower else text("none is defined")
    )


def validate(schema: type[T], data: object, file: Field, place: str = "") -> T:
    try:
        return schema.model_validate(data)
    except ValidationError as failure:
        error = failure.errors()[0]
    where = _place([place, *error["loc"]])
    raise InputError(
        "{place}: {problem}",
        place=listing((file, where), ": ") if where.items else file,
        problem=_problem(error, where),
    )


def _place(steps: Iterable[str | int]) -> Listing:
    parts: list[Field] = []
    for step in steps:
        if isinstance(step, int):
            parts += [" ", text("no. {number}", number=step + 1)]
        elif step:
            parts += [".", step]
    return listing(parts[1:], "")


def _problem(error: Mapping[str, Any], where: Field) -> Text:
    kind, context = error["type"], error.get("ctx", {})
    if kind == "value_error":
        return problem_of(context["error"])
    if kind == "missing":
        return text("this value is required; add it")
    if kind in ("model_type", "dict_type"):
        return text("write this as a table, under the heading [{name}]", name=where)
    if kind in _EXPECTED:
        expected = Text(_EXPECTED[kind].template, tuple((k, _limit(v)) for k, v in context.items()))
    else:
        expected = _TYPES.get(kind.partition("_")[0]) or Text(
            error["msg"].replace("Input should", "it should")
        )
    return text("{expected}, not {value}", expected=expected, value=repr(error["input"]))


def _limit(value: object) -> Field:
    if isinstance(value, float):
        return f"{value:g}"
    first, either, last = str(value).rpartition(" or ")
    return text("{first} or {last}", first=first, last=last) if either else last


def read_bytes(path: Path) -> bytes:
    if path.is_dir():
        raise InputError("{file}: this is a folder; name a file", file=str(path))
    try:
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("{file}: no such file; check the path", file=str(path)) from None
    except OSError as error:
        raise InputError(
            "{file}: cannot be read ({cause})", file=str(path), cause=str(error.strerror)
        ) from None


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads("\n".join(decode(read_bytes(path)).splitlines()))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            "{file}: not valid TOML: {cause}. Text and values with units go in straight double quotes; "
            "plain numbers take a decimal point",
            file=str(path),
            cause=_toml_fault(str(error)),
        ) from None


def _toml_fault(message: str) -> Text:
    if match := re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", message):
        fault, line, column = match.groups()
        return text("{fault} (at line {line}, column {column})", fault=Text(fault), line=line, column=column)
    return Text(message)
