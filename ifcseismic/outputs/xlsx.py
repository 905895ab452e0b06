"""Writes an XLSX workbook of plain values. No cell is a formula. The same input gives the same bytes."""

import hashlib
import re
from collections.abc import Iterator, Mapping, Sequence
from enum import IntEnum
from html import escape
from typing import NamedTuple

from ifcseismic.archives import DamageError, legal, pack, unpack

MOST_CHARACTERS = 32_767  # Excel's limit for a cell
_MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_CONTENT = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_PROPERTIES = "docProps/core.xml"
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")


class Style(IntEnum):
    PLAIN = 0
    NAME = 1  # stays text when it is typed over
    RESULT = 2
    ASSUMED = 3
    EDITED = 4
    HEADING = 5
    INPUT_HEADING = 6
    PROSE = 7
    FINDING = 8


# Font (0 plain, 1 bold and white, 2 italic, 3 bold), background, and alignment.
_LOOKS = {
    Style.PLAIN: (0, "", ""),
    Style.NAME: (0, "", ""),
    Style.RESULT: (0, "F2F2F2", 'horizontal="left" indent="1"'),
    Style.ASSUMED: (2, "FFF2B3", ""),
    Style.EDITED: (3, "CDE5F7", ""),
    Style.HEADING: (1, "595959", 'vertical="center" wrapText="1"'),
    Style.INPUT_HEADING: (1, "0B5A8F", 'vertical="center" wrapText="1"'),
    Style.PROSE: (0, "", 'vertical="top" wrapText="1"'),
    Style.FINDING: (3, "FBD9C4", 'horizontal="left" indent="1"'),
}
_FONTS = (("", "000000"), ("<b/>", "FFFFFF"), ("<i/>", "000000"), ("<b/>", "000000"))

Cell = tuple[str | float | bool, Style] | None


class Column(NamedTuple):
    heading: str
    width: float  # in characters; zero hides it
    style: Style = Style.HEADING  # of the heading
    choices: str = ""  # the range that its drop-down list shows
    names: bool = False  # what is typed in it stays text


class Sheet(NamedTuple):
    name: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    frozen: int = 0  # columns that stay in view; a sheet with any has filters too


def letters(index: int) -> str:
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def sheet_name(name: str) -> str:
    return re.sub(r"[][:*?/\\']", " ", name)[:31]


def column_range(sheet: str, column: int, count: int) -> str:
    """The first `count` cells under a heading."""
    return f"'{sheet_name(sheet)}'!${letters(column)}$2:${letters(column)}${count + 1}"


def workbook_bytes(sheets: Sequence[Sheet], note: str) -> bytes:
    """`note` is what `intact_note` gives back."""
    strings: dict[str, int] = {}
    parts = {
        f"xl/worksheets/sheet{n}.xml": _sheet(sheet, strings, n == 1) for n, sheet in enumerate(sheets, 1)
    }
    kinds = dict.fromkeys(parts, "worksheet") | {
        "xl/styles.xml": "styles",
        "xl/sharedStrings.xml": "sharedStrings",
    }
    parts |= {
        "xl/styles.xml": _styles(),
        "xl/sharedStrings.xml": f'<sst xmlns="{_MAIN}">{"".join(map(_string, strings))}</sst>',
        "xl/workbook.xml": _workbook(sheets),
        "xl/_rels/workbook.xml.rels": _links(
            {n.removeprefix("xl/"): f"{_LINKS}/{k}" for n, k in kinds.items()}
        ),
        "_rels/.rels": _links(
            {
                "xl/workbook.xml": f"{_LINKS}/officeDocument",
                _PROPERTIES: f"{_PACKAGE}/relationships/metadata/core-properties",
            }
        ),
    }
    parts = {"[Content_Types].xml": _content_types(kinds | {"xl/workbook.xml": "sheet.main"})} | parts
    members = {name: _document(xml) for name, xml in parts.items()}
    members[_PROPERTIES] = _document(
        f'<cp:coreProperties xmlns:cp="{_PACKAGE}/metadata/core-properties" '
        'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:creator>ifcseismic</dc:creator>'
        f"<dc:identifier>{_seal(members)} {escape(note)}</dc:identifier></cp:coreProperties>"
    )
    return pack(members, level=2)


def intact_note(data: bytes) -> str | None:
    """None unless the workbook is as we wrote it: no other program has saved it since."""
    try:
        members = unpack(data)
    except DamageError:
        return None
    found = re.search(rb"identifier>(\w+) (\w*)<", members.pop(_PROPERTIES, b""))
    return found[2].decode() if found and found[1].decode() == _seal(members) else None


def _seal(members: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256()
    for name in sorted(members):
        digest.update(members[name])
    return digest.hexdigest()[:32]


def _document(xml: str) -> bytes:
    return f'<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n{xml}'.encode()


def _string(value: str) -> str:
    kept = _LOOKS_ESCAPED.sub("_x005F_", legal(value[:MOST_CHARACTERS]))
    return f'<si><t xml:space="preserve">{escape(kept)}</t></si>'


def _links(targets: Mapping[str, str]) -> str:
    links = (
        f'<Relationship Id="rId{number}" Type="{kind}" Target="{target}"/>'
        for number, (target, kind) in enumerate(targets.items(), 1)
    )
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{"".join(links)}</Relationships>'


def _content_types(kinds: Mapping[str, str]) -> str:
    package = "application/vnd.openxmlformats-package"
    types = {name: f"{_CONTENT}.{kind}" for name, kind in kinds.items()}
    types[_PROPERTIES] = f"{package}.core-properties"
    overrides = "".join(f'<Override PartName="/{name}" ContentType="{t}+xml"/>' for name, t in types.items())
    return (
        f'<Types xmlns="{_PACKAGE}/content-types">'
        f'<Default Extension="rels" ContentType="{package}.relationships+xml"/>'
        f'<Default Extension="xml" ContentType="application/xml"/>{overrides}</Types>'
    )


def _workbook(sheets: Sequence[Sheet]) -> str:
    entries = "".join(
        f'<sheet name="{escape(sheet_name(sheet.name))}" sheetId="{number}" r:id="rId{number}"/>'
        for number, sheet in enumerate(sheets, 1)
    )
    # Excel needs this name to sort by a filter.
    filters = "".join(
        f'<definedName name="_xlnm._FilterDatabase" localSheetId="{index}" hidden="1">'
        f"'{escape(sheet_name(sheet.name))}'!$A$1:${letters(len(sheet.columns) - 1)}${len(sheet.rows) + 1}"
        "</definedName>"
        for index, sheet in enumerate(sheets)
        if sheet.frozen
    )
    return (
        f'<workbook xmlns="{_MAIN}" xmlns:r="{_LINKS}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{entries}</sheets>{_wrapped('definedNames', filters)}</workbook>"
    )


def _wrapped(tag: str, content: str) -> str:
    return f"<{tag}>{content}</{tag}>" if content else ""


def _styles() -> str:
    fonts = "".join(
        f'<font>{face}<sz val="10"/><color rgb="FF{ink}"/><name val="Calibri"/><family val="2"/></font>'
        for face, ink in _FONTS
    )
    colours = list(dict.fromkeys(colour for _, colour, _ in _LOOKS.values() if colour))
    patterns = ['patternType="none">', 'patternType="gray125">']  # the two that Excel reserves
    patterns += [f'patternType="solid"><fgColor rgb="FF{colour}"/>' for colour in colours]
    fills = "".join(f"<fill><patternFill {pattern}</patternFill></fill>" for pattern in patterns)
    sides = ("left", "right", "top", "bottom")
    lines = "".join(f'<{side} style="thin"><color rgb="FFD9D9D9"/></{side}>' for side in sides)
    formats = "".join(
        f'<xf numFmtId="{49 * (style is Style.NAME)}" fontId="{font}" '
        f'fillId="{colours.index(colour) + 2 if colour else 0}" borderId="{int(bool(colour))}" xfId="0" '
        'applyNumberFormat="1" applyFont="1" applyFill="1" applyBorder="1" applyAlignment="1">'
        f"{alignment and f'<alignment {alignment}/>'}</xf>"
        for style, (font, colour, alignment) in _LOOKS.items()
    )
    return (
        f'<styleSheet xmlns="{_MAIN}"><fonts>{fonts}</fonts><fills>{fills}</fills>'
        f"<borders><border/><border>{lines}</border></borders>"
        '<cellStyleXfs><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>'
        f"<cellXfs>{formats}</cellXfs>"
        '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>'
    )


def _sheet(sheet: Sheet, strings: dict[str, int], selected: bool) -> str:
    extent = f"A1:{letters(len(sheet.columns) - 1)}{len(sheet.rows) + 1}"
    split, pane = (f'xSplit="{sheet.frozen}" ', "bottomRight") if sheet.frozen else ("", "bottomLeft")
    columns = "".join(
        f'<col min="{number}" max="{number}" width="{column.width or 9}" customWidth="1" '
        f'style="{int(Style.NAME) * column.names}" hidden="{int(not column.width)}"/>'
        for number, column in enumerate(sheet.columns, 1)
    )
    # A list only offers: other spellings are read too, and a mistake is reported by the reader.
    lists = "".join(
        f'<dataValidation type="list" allowBlank="1" sqref="{letters(index)}2:{letters(index)}1048576">'
        f"<formula1>{escape(column.choices)}</formula1></dataValidation>"
        for index, column in enumerate(sheet.columns)
        if column.choices
    )
    filters = f'<autoFilter ref="{extent}"/>' if sheet.frozen else ""
    return (
        f'<worksheet xmlns="{_MAIN}"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>'
        f'<dimension ref="{extent}"/><sheetViews><sheetView tabSelected="{int(selected)}" workbookViewId="0">'
        f'<pane {split}ySplit="1" topLeftCell="{letters(sheet.frozen)}2" activePane="{pane}" state="frozen"/>'
        f"</sheetView></sheetViews><cols>{columns}</cols>"
        f"<sheetData>{''.join(_rows(sheet, strings))}</sheetData>{filters}"
        f"{_wrapped('dataValidations', lists)}"
        '<pageSetup orientation="landscape" fitToHeight="0"/></worksheet>'
    )


def _rows(sheet: Sheet, strings: dict[str, int]) -> Iterator[str]:
    starts = [f'<c r="{letters(index)}' for index in range(len(sheet.columns))]
    headings: list[Cell] = [(column.heading, column.style) for column in sheet.columns]
    ends: dict[Cell, str] = {}

    def end(cell: tuple[str | float | bool, Style]) -> str:
        value, style = cell
        if value == "":
            xml = "/>"
        elif isinstance(value, str):
            xml = f' t="s"><v>{strings.setdefault(value, len(strings))}</v></c>'
        else:
            xml = f"><v>{value:.15g}</v></c>"
        return ends.setdefault(cell, f'" s="{int(style)}"{xml}')

    for number, cells in enumerate([headings, *sheet.rows], 1):
        row, height = str(number), ' ht="42" customHeight="1"' if number == 1 and sheet.frozen else ""
        filled = [f"{a}{row}{ends.get(c) or end(c)}" for a, c in zip(starts, cells, strict=False) if c]
        yield f'<row r="{row}"{height}>{"".join(filled)}</row>'
