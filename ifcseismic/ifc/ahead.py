"""Meshes and parses the first models while the rest of the program loads."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from pathlib import Path

from ifcseismic.ifc.meshing import FirstPass
from ifcseismic.ifc.source import Source, text_of
from ifcseismic.model.text import InputError

_MODELS = 2
_begun: dict[Path, tuple[Future[Source], FirstPass]] = {}


@contextmanager
def reading_ahead(paths: Sequence[Path]) -> Iterator[None]:
    """A fault is reported when the model's turn comes."""
    _begin(paths[:_MODELS])
    try:
        yield
    finally:
        _begun.clear()


def _begin(paths: Sequence[Path]) -> None:
    begun = {}
    for path in paths:
        with suppress(InputError):
            source = text_of(path)
            begun[path] = source, FirstPass(source.escaped)
    from ifcseismic.ifc.parse import parsed  # slow to import, so the meshers start before it

    parser = ThreadPoolExecutor(1)
    for path, (source, first) in begun.items():
        _begun[path] = parser.submit(parsed, source, path), first
    parser.shutdown(wait=False)


def taken(model: object) -> tuple[Source, FirstPass] | None:
    """What was begun for it. The parser has one log, so this waits until it is free."""
    wait([parsing for parsing, _ in _begun.values()])
    if not isinstance(model, Path) or model not in _begun:
        return None
    parsing, first = _begun.pop(model)
    return parsing.result(), first
