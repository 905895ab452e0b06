"""Chooses, among the representations of a product, those that draw the thing itself."""

from collections.abc import Iterator
from typing import Any, NamedTuple

MAPPED = "MappedRepresentation"
_BODY = "body"
_STAND_INS = ("body-fallback", "facetation", "reference", "surface", "box")  # the best first
_NEVER = ("axis", "footprint", "annotation", "profile", "cog", "clearance", "lighting", "plan")
_DRAWINGS = ("PLAN_VIEW", "REFLECTED_PLAN_VIEW", "SECTION_VIEW", "ELEVATION_VIEW", "GRAPH_VIEW")
_FLAT = ("Curve", "Point", "Annotation2D", "GeometricCurveSet", "BoundingBox", "FillArea", "Text")
_RANKS = {_BODY: 0} | {name: rank for rank, name in enumerate(_STAND_INS, 2)} | dict.fromkeys(_NEVER)
_UNFAMILIAR = 1


class Body(NamedTuple):
    representations: list[Any]
    kinds: set[str]  # their RepresentationType
    alone: bool  # the product has no other solids, such as a clearance zone


class Bodies:
    """Products share contexts and representation maps, so each is read once."""

    def __init__(self) -> None:
        self._contexts: dict[int, tuple[str, bool]] = {}
        self._maps: dict[int, str] = {}

    def of(self, product: Any) -> Body:
        """Every 'Body' of the model view; failing that, what best stands in for it."""
        shape = product[6]
        solids = list(self._solids(shape[2])) if shape is not None else []
        best = min((rank for rank, _, _ in solids if rank is not None), default=-1)
        chosen = [(kind, each) for rank, kind, each in solids if rank == best]
        return Body([each for _, each in chosen], {kind for kind, _ in chosen}, len(chosen) == len(solids))

    def _solids(self, representations: Any) -> Iterator[tuple[int | None, str, Any]]:
        for each in representations:
            kind = each[2] or ""
            if kind.startswith(_FLAT):
                continue
            context_name, is_drawing = self._context(each[0])
            rank = None if is_drawing else _RANKS.get((each[1] or context_name).lower(), _UNFAMILIAR)
            # The items of what is plainly a body need not be read.
            if rank == 0 or not self._is_flat(each, kind):
                yield rank, kind, each

    def _context(self, context: Any) -> tuple[str, bool]:
        if context is None:
            return "", False
        key = context.id()
        if key not in self._contexts:
            self._contexts[key] = context[0] or "", getattr(context, "TargetView", None) in _DRAWINGS
        return self._contexts[key]

    def _is_flat(self, representation: Any, kind: str) -> bool:
        kinds = map(self._mapped_kind, representation[3]) if kind == MAPPED else [kind]
        return all(each.startswith((*_FLAT, "GeometricSet")) for each in kinds)

    def _mapped_kind(self, item: Any) -> str:
        if not item.is_a("IfcMappedItem"):
            return ""
        source = item[0]
        key = source.id()
        if key not in self._maps:
            self._maps[key] = source[1][2] or ""
        return self._maps[key]
