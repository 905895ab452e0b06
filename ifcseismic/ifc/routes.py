"""Decides, for each product, which mesher may be believed."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from ifcseismic.ifc import restate, verified
from ifcseismic.ifc.bodies import MAPPED, Bodies, Body
from ifcseismic.ifc.damage import MALFORMED
from ifcseismic.ifc.mesher import is_near
from ifcseismic.ifc.placement import Placements


@dataclass(slots=True)
class Routes:
    """Products go by step id. Those with no body, or no known place, are in none of these."""

    copy: restate.Copy
    bodies: dict[int, Body] = field(default_factory=dict)  # of each one to mesh
    origins: dict[int, list[float]] = field(default_factory=dict)  # of their placements
    restated: set[int] = field(default_factory=set)  # the fast mesher must read them from the copy
    unverified: set[int] = field(default_factory=set)  # they are for the slow mesher
    malformed: set[int] = field(default_factory=set)  # they are for neither

    def is_precise(self, step_id: int, vertices: bytes) -> bool:
        """Whether the fast mesher gave these without rounding map coordinates."""
        near = is_near(vertices, self.origins[step_id])
        return near or verified.is_faceted(self.bodies[step_id].representations)


def routes_of(
    file: Any, data: bytes, products: Sequence[Any], placements: Placements, reused_ids: Iterable[int]
) -> Routes:
    """`data` is the text of `file`, and `reused_ids` are those that it defines twice."""
    routes, reader = Routes(restate.Copy(data)), Bodies()
    kept = {step_id: file.by_id(step_id) for step_id in reused_ids}
    restate.restate_as_parsed(routes.copy, kept.values())
    bodies = routes.bodies
    for product in products:
        step_id = product.id()
        try:
            origin = placements.matrix(product[5])[:3, 3].tolist()
        except MALFORMED:  # it has a fault that says so
            continue
        try:
            body = reader.of(product)
            if step_id in kept and kept[step_id][0] != product[0]:
                routes.malformed.add(step_id)
            elif body.representations:
                _route(routes, product, body)
                bodies[step_id], routes.origins[step_id] = body, origin
        except MALFORMED:
            routes.malformed.add(step_id)
    plainer = restate.restate_geometry(routes.copy, file)
    mended = {entity.id() for entity in plainer}
    routes.unverified |= _users(file, (e for e in verified.unverified(file) if e.id() not in mended), bodies)
    everything = restate.restate_units(routes.copy, file) or kept
    routes.restated |= bodies.keys() if everything else _users(file, plainer, bodies)
    return routes


def _route(routes: Routes, product: Any, body: Body) -> None:
    """The fast mesher joins all the solids of a product, but drops mapped ones if it has others."""
    if not body.kinds <= verified.KINDS:
        routes.unverified.add(product.id())
    elif not body.alone or (MAPPED in body.kinds and len(body.kinds) > 1):
        restate.restate_body(routes.copy, product, body.representations)
        routes.restated.add(product.id())


def _users(file: Any, entities: Iterable[Any], bodies: Mapping[int, Body]) -> set[int]:
    """The products whose body, place or openings hold any of the entities."""
    waiting, seen = list(entities), set()
    drawn: set[int] = set()
    users: set[int] = set()
    while waiting:
        entity = waiting.pop()
        if entity.id() in seen:
            continue
        seen.add(entity.id())
        for user in file.get_inverse(entity):
            if user.is_a("IfcFeatureElementSubtraction"):
                with suppress(*MALFORMED):
                    users.update(voids[4].id() for voids in user.VoidsElements)
            elif user.is_a("IfcProduct"):
                (users if entity.is_a("IfcObjectPlacement") else drawn).add(user.id())
            elif not user.is_a("IfcRoot"):
                waiting.append(user)
    for step_id in drawn & bodies.keys():
        if any(each.id() in seen for each in bodies[step_id].representations):
            users.add(step_id)
    return users & bodies.keys()
