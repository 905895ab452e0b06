"""The catalogue of a language: `mappings/es/*.toml`, overridden by the project's own mapping files."""

import contextlib
import re
from pathlib import Path
from string import Formatter
from typing import Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from ifcseismic.model.text import InputError, Wording, listing, text
from ifcseismic.model.units import System
from ifcseismic.project.encoding import decode
from ifcseismic.project.mappings import Mappings
from ifcseismic.project.schema import Table, read_bytes, read_toml

LANGUAGES = ("en", "es")
_ASKS_FOR_SPANISH = re.compile(r"""^\s*language\s*=\s*["']?es\b""", re.MULTILINE)


class Translations(Table):
    sentences: dict[str, str] = Field(default_factory=dict)  # by their whole English
    clauses: dict[str, str] = Field(default_factory=dict)  # words and phrases, replaced inside a clause

    @model_validator(mode="after")
    def _keep_their_placeholders(self) -> Self:
        for english, translated in self.sentences.items():
            if not translated.strip():
                raise ValueError(text("the translation of {english} is empty", english=repr(english)))
            if "{" in english and (wanted := placeholders(english)) != placeholders(translated):
                raise ValueError(
                    text(
                        "the translation of {english} must have these placeholders and no other: {names}",
                        english=repr(english),
                        names=listing(sorted(wanted)),
                    )
                )
        return self


class _Asked(BaseModel):
    model_config = ConfigDict(defer_build=True)
    units: System = "si"
    mappings: list[str] = Field(default_factory=list)


def placeholders(template: str) -> set[str]:
    """Each as it is written, so that a format or a conversion makes it another. A stray brace counts too."""
    try:
        parts = list(Formatter().parse(template))
    except ValueError:
        return {"{"}
    return {
        f"{{{name}{'!' + conversion if conversion else ''}{':' + form if form else ''}}}"
        for _, name, form, conversion in parts
        if name is not None
    }


def wording_in(language: str, units: System = "si", mappings: Mappings | None = None) -> Wording:
    if language != "es":
        return Wording(units)
    catalogue = (mappings or Mappings()).section(language, Translations)
    return Wording(units, catalogue.sentences, catalogue.clauses)


def wording_asked_by(project_file: Path) -> Wording:
    """For progress and errors, which must be worded even if the project file is faulty or not TOML at all."""
    language = "en"
    with contextlib.suppress(InputError, OSError, ValidationError):
        if project_file.is_file():  # reading a pipe would use it up
            language = "es" if _ASKS_FOR_SPANISH.search(decode(read_bytes(project_file))) else "en"
            asked = _Asked.model_validate(read_toml(project_file))
            own = [project_file.parent / name.replace("\\", "/") for name in asked.mappings]
            return wording_in(language, asked.units, Mappings(own if language == "es" else ()))
    return wording_in(language)
