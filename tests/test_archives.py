"""Guards and seeded fuzzing of the readers of BCF and schedules: a result or a refusal, never a crash."""

import contextlib
import random
import re
from io import BytesIO
from pathlib import Path
from zipfile import ZIP_BZIP2, ZIP_DEFLATED, ZipFile

import pytest
from test_bcf import assessment, finding, updated_archive
from test_schedule import DIESEL, OUT, as_csv, edit

from ifcseismic import InputError, archives
from ifcseismic.archives import DamageError, pack, unpack, xml_stream, xml_tree
from ifcseismic.model.text import Wording
from ifcseismic.outputs.bcf_file import Archive, read_archive
from ifcseismic.outputs.bcf_history import contributions
from ifcseismic.project import workbook
from ifcseismic.project.schedule import read_schedule

ROUNDS = 150
ODD = (
    b"",
    b"-1",
    b"1e999",
    b"nan",
    b"9" * 400,
    b"XFD1048576",
    b"../x",
    b"&amp;",
    b"1/0",
    b"\xc2\xb2",
    b"s",
    b"d",
    b'"',
)


def mutated(data, chance):
    """Mostly changes that leave XML well-formed, so that they reach the code behind the parser."""
    start = chance.randrange(len(data) + 1)
    patterns = (
        rb'(?<==")[^"]*',
        rb"(?<=>)[^<>\s][^<>]*",
        rb"<(\w+)[^<>]*(/>|>[^<>]*</\1>)",
        rb' \w+="[^"]*"',
        rb"[^,\n]+",
    )
    spans = [match.span() for match in re.finditer(chance.choice(patterns), data)]
    if spans and chance.random() < 0.8:
        start, end = chance.choice(spans)
        return data[:start] + chance.choice((*ODD, b"", b"", data[start:end] * 2)) + data[end:]
    return data[:start] + chance.choice((b"", chance.randbytes(2) + data[start + 2 :], data[start + 9 :]))


def mutants(data, seed):
    chance, members = random.Random(seed), unpack(data)
    names = [name for name in members if not name.endswith(("/", ".png"))]
    for _ in range(ROUNDS):
        name = chance.choice(names)
        yield pack(members | {name: mutated(members[name], chance)}, level=1)
        at = chance.randrange(len(data)) if chance.random() < 0.5 else len(data) - chance.randrange(1, 700)
        yield data[:at] + chance.randbytes(1) + data[at + 1 :]
    for name in names:
        yield pack({other: content for other, content in members.items() if other != name})


def test_fuzzed_schedules(check):
    check("--formats", "xlsx")
    edit((DIESEL, "Mass", 812.5), (DIESEL, "Notes", "x"), (DIESEL, "Essential", True))
    chance, table, read = random.Random(1), as_csv().encode(), 0
    for data in (*mutants(Path(OUT).read_bytes(), 1), *(mutated(table, chance) for _ in range(ROUNDS))):
        Path("mutant").write_bytes(data)
        with contextlib.suppress(InputError):
            read += bool(read_schedule(Path("mutant")))
    assert ROUNDS < read < 3 * ROUNDS


@pytest.mark.parametrize("version", ["2.1", "3.0"])
def test_fuzzed_archives(version):
    results = [finding(type_name="A"), finding(type_name="B")]
    for result in results:
        result.component.element.mesh = None  # nothing to draw
    data, _ = updated_archive(Archive(version), assessment(results), Wording())
    updated = 0
    for mutant in mutants(data, 2):
        try:
            contributions(archive := read_archive(mutant))
            content, _ = updated_archive(archive, assessment(results[:1]), Wording())
        except DamageError:
            continue
        updated += bool(read_archive(content))
    assert 0 < updated < 2 * ROUNDS


@pytest.mark.parametrize("name", ["../x", "a/../../x", "/x", "C:x", "a\\..\\x", "a/.. /x"])
def test_no_member_lies_outside(name):
    with pytest.raises(DamageError, match="outside"):
        unpack(pack({name: b""}))


def test_entities_are_refused_unread(tmp_path):
    (tmp_path / "private.txt").write_text("<unclosed")  # reading it would give another error
    external = f'<!DOCTYPE a [<!ENTITY e SYSTEM "{(tmp_path / "private.txt").as_uri()}">]><a><b>&e;</b></a>'
    for xml in (external, '<!DOCTYPE a [<!ENTITY e "x">]><a><c/><b>&e;</b></a>'):
        for content in (xml.encode(), xml.encode("utf-16")):
            with pytest.raises(DamageError, match="document type"):
                xml_tree({"a": content}, "a")
            with pytest.raises(DamageError, match="document type"):
                list(xml_stream({"a": content}, "a", "b"))


def zipped(method):
    stream = BytesIO()
    with ZipFile(stream, "w", method) as archive:
        archive.writestr("a", bytes(2_000_000))
    return stream.getvalue()


def test_limits_on_unpacked_size(monkeypatch):
    monkeypatch.setattr(archives, "MOST_BYTES", 1_000_000)
    with pytest.raises(DamageError, match="over 1 MB"):
        unpack(zipped(ZIP_DEFLATED))
    true, false = ((size).to_bytes(4, "little") for size in (2_000_000, 10))
    with pytest.raises(DamageError, match="damaged"):
        unpack(zipped(ZIP_DEFLATED).replace(true, false))
    with pytest.raises(DamageError, match="unusual"):
        unpack(zipped(ZIP_BZIP2).replace(true, false))


def test_a_limit_on_cells(check, monkeypatch):
    check("--formats", "xlsx")
    monkeypatch.setattr(workbook, "MOST_CELLS", 100)
    with pytest.raises(InputError, match="over 100 cells"):
        read_schedule(Path(OUT))
