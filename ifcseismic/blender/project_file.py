"""The values of the project file that the panel shows and changes. The file is their only store."""

import contextlib
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal, NamedTuple, get_args, get_origin

from ifcseismic import codes
from ifcseismic.blender.messages import Stamp, stamp
from ifcseismic.blender.toml_edit import Key, with_value
from ifcseismic.model.text import InputError
from ifcseismic.outputs.files import write_files
from ifcseismic.project.categories import load_catalogue
from ifcseismic.project.encoding import decode
from ifcseismic.project.facts import parse_yes_no
from ifcseismic.project.mappings import Mappings, code_ids
from ifcseismic.project.quantities import parse_number
from ifcseismic.project.schema import read_bytes, read_toml
from ifcseismic.project.settings import Project, Settings, load_project
from ifcseismic.project.words import plain

GENERAL_KEYS: tuple[Key, ...] = (
    ("building", "system"), ("building", "period"), ("concrete", "strength"), ("units",), ("language",),
)  # fmt: skip


class Contents(NamedTuple):
    table: dict[str, Any] | None  # None if it is not TOML
    code: str | None = None
    project: Project | None = None
    fault: str = ""  # what a check would refuse
    missing: tuple[str, ...] = ()  # the required site values that are not given


def contents(path: Path) -> Contents:
    return _contents(path, stamp(path))


@lru_cache(maxsize=1)
def _contents(path: Path, _: Stamp) -> Contents:
    found = Contents(None)
    try:
        table = read_toml(path)
        found = Contents(table, _code_of(table))
        found = found._replace(project=(project := load_project(path)))
        if found.code:
            fields, site = (
                codes.site_schema(found.code).model_fields,
                project.settings.codes.get(found.code, {}),
            )
            if missing := tuple(
                key for key, field in fields.items() if field.is_required() and key not in site
            ):
                return found._replace(missing=missing)
            codes.site_values(project.chosen_code(None), project)
    except InputError as error:
        return found._replace(
            fault=str(error).removeprefix(f"{path}: ").removeprefix(f"codes.{found.code}").lstrip(".: ")
        )
    return found


def _code_of(table: dict[str, Any]) -> str | None:
    given = list(table["codes"]) if isinstance(table.get("codes"), dict) else []
    code = table.get("code", given[0] if len(given) == 1 else None)
    return code if code in code_ids() else None


@cache
def code_titles() -> dict[str, str]:
    return {code: codes.code_mapping(code, Mappings()).title for code in code_ids()}


def site_keys(code: str) -> list[Key]:
    return [("codes", code, name) for name in codes.site_schema(code).model_fields]


def shown(table: Any, key: Key) -> str:
    for name in key:
        table = table.get(name, "") if isinstance(table, dict) else ""
    return str(table).lower() if isinstance(table, bool) else str(table)


def choices(key: Key) -> list[Any]:
    """The values that a key may take, if they are few."""
    if key[0] == "codes" and key[-1] == "city":
        return list(codes.code_mapping(key[1], Mappings()).tables.cities.values)
    return list(_literals(_annotation(key)))


def _annotation(key: Key) -> Any:
    schema: Any = Settings
    if key[0] == "codes":
        schema, key = codes.site_schema(key[1]), key[2:]
    for name in key:
        schema = schema.model_fields[name].annotation
    return schema


def _literals(annotation: Any) -> Iterator[Any]:
    if annotation is bool:
        yield from (True, False)
    elif get_origin(annotation) is Literal:
        yield from get_args(annotation)
    else:
        for inner in get_args(annotation):
            yield from _literals(inner)


def _value(key: Key, typed: str) -> object:
    """What fits no type is kept as text, for the project file's own validation to explain."""
    known = choices(key)
    with contextlib.suppress(ValueError):
        if _annotation(key) is bool:
            return parse_yes_no(typed)
        if not known:
            return int(typed) if typed.isdecimal() else parse_number(typed)
    return next((choice for choice in known if plain(str(choice)) == plain(typed)), typed or None)


def store(path: Path, key: Key, typed: str) -> None:
    """Blank text removes the key. Raises InputError, or ValueError if the key's place cannot be edited."""
    before = decode(read_bytes(path))
    after = with_value(before, key, _value(key, typed.strip()))
    if after != before:
        write_files(path.resolve().parent, {path.resolve().name: after.encode()})
        _contents.cache_clear()  # a coarse clock may leave the stamp as it was


def categories(path: Path | None) -> dict[str, str]:
    """The title of each id, the project's own included."""
    return _categories(path, path and stamp(path))


@lru_cache(maxsize=1)
def _categories(path: Path | None, _: Stamp) -> dict[str, str]:
    project = contents(path).project if path else None
    try:
        catalogue = load_catalogue(project.mappings if project else Mappings())
    except InputError:
        catalogue = load_catalogue(Mappings())
    return {key: row.title for key, row in catalogue.categories.items()}


def restraints(path: Path | None) -> list[str]:
    project = contents(path).project if path else None
    return [*(project.settings.restraints if project else ()), "none"]
