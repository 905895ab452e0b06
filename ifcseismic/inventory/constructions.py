"""How a wall or a piece of glazing is built, and how thick the part is that carries it."""

import numpy as np

from ifcseismic.inventory.hosts import Hosts
from ifcseismic.inventory.items import Item
from ifcseismic.inventory.materials import materials_in, materials_of
from ifcseismic.inventory.shape import THINNEST, heights_at, local_points, plan_of, snapped
from ifcseismic.inventory.walls import STRAIGHT
from ifcseismic.model.component import Box, Size
from ifcseismic.model.element import Mesh
from ifcseismic.model.surfaces import Construction
from ifcseismic.model.terms import Sourced
from ifcseismic.model.text import text
from ifcseismic.project.categories import Catalogue

_MASONRY = ("partition.masonry", "partition.other", "facade.masonry")
_PLASTER = 0.03  # on both faces together, or two boards
_THINNEST_PLASTERED = 0.08
_THINNEST_CORE = 0.045
_ONE_LEAF = 0.125  # more masonry is a wall, and the studs only line it
_THINNEST_FRAMED = 0.035
_VOIDS = ("air", "insulation")
_ALONG, _UP = (-0.41, -0.23, 0.03, 0.19, 0.43), (0.11, 0.29, 0.47, 0.71, 0.87)  # shares of its face
_LAYERS = text("from the layers in the model")
_MEASURED = text("measured in the model")
_BARE = text("its thickness less {30 mm} of plaster or boards, since no layer shows its core")


class Constructions:
    def __init__(self, catalogue: Catalogue, hosts: Hosts) -> None:
        self._catalogue = catalogue
        self._hosts = hosts

    def of(self, item: Item, size: Size) -> tuple[Construction, Sourced]:
        whole = Sourced(whole_thickness(item, size), "derived", _MEASURED)
        if item.category.family == "glazing":
            return "glass", whole
        host, category = self._hosts.wall(item), item.category_id
        rows = self._catalogue.materials.kinds
        kinds = {rows[key].kind for key in materials_of(item.element.materials, self._catalogue)}
        kinds -= {"finish", "other"}
        cores = [
            t for kind in ("masonry", "concrete") for t in self._layers(item, kind) if t >= _THINNEST_CORE
        ]
        if category not in _MASONRY:
            if category == "facade.panel" or (category == "facade.veneer" and host.kind != "stud"):
                return "cladding", whole
            boarded = category == "partition.cubicle" and kinds == {"board"}
            framed = host.kind == "stud" and not (category.startswith("appendage") and sum(cores) > _ONE_LEAF)
            if (framed or boarded) and whole.value >= _THINNEST_FRAMED:
                return "studs", self._core(item, whole, self._layers(item, "framing"), framed=True)
            light = kinds and kinds.isdisjoint(("masonry", "concrete"))
            if light or category.endswith(("light", "cubicle")) or item.element.is_a("IfcRailing"):
                return "other", whole
        solid = host.kind in ("solid_masonry", "concrete") and not host.note
        weak = host.kind == "other" and not host.note
        return "weak" if weak else "solid" if solid else "hollow", self._core(item, whole, cores)

    def board(self, item: Item) -> float | None:
        return min(map(snapped, self._layers(item, "board")), default=None)

    def _layers(self, item: Item, kind: str) -> list[float]:
        rows = self._catalogue.materials.kinds
        return [
            layer.thickness
            for layer in item.element.layers
            for key in materials_in(layer.material, self._catalogue)[:1]
            if rows[key].kind == kind and layer.thickness > 0.002
        ]

    def _core(self, item: Item, whole: Sourced, cores: list[float], *, framed: bool = False) -> Sourced:
        """Of several leaves the thickest is given the weight of all. Only studs may stand in a cavity."""
        layers = item.element.layers
        if not cores and len(layers) > 1:
            cores = [layer.thickness for layer in layers if framed or not self._is_void(layer.material)]
        if cores and "Depth" not in item.facts:
            core, sheet = snapped(max(cores)), whole.value <= THINNEST
            return Sourced(core, "derived", _LAYERS) if core <= whole.value or sheet else whole
        if whole.value < _THINNEST_PLASTERED:
            return whole
        return Sourced(snapped(whole.value - _PLASTER), "assumed", _BARE)

    def _is_void(self, material: str) -> bool:
        return any(key in _VOIDS for key in materials_in(material, self._catalogue)[:1])


def whole_thickness(item: Item, size: Size) -> float:
    """The box of a wall is deeper than the wall if it curves, folds, leans or has a plinth."""
    if "Depth" in item.facts:
        return size.depth
    if layered := sum(layer.thickness for layer in item.element.layers):
        return snapped(min(layered, size.depth))
    walled = item.category.family == "wall"
    thickness = (
        min(size.depth, _through(item.mesh, item.drawn))
        if walled and item.mesh and item.drawn
        else size.depth
    )
    flat = item.category_id == "glazing.window"  # and its frame is costly to outline
    if item.mesh and not flat and (size.depth > STRAIGHT or len(item.mesh.faces) > 12):
        plan = plan_of(item.mesh)
        if 0 < plan.area < 0.8 * size.width * size.depth:
            thickness = min(thickness, 2 * plan.area / plan.length)
    return max(snapped(thickness), 0.001)


def _through(mesh: Mesh, box: Box) -> float:
    """From face to face, where it is thin: a quarter of it may be thinner still, such as grooves."""
    width, depth, height = box.size
    points = local_points(mesh, box)
    if depth <= STRAIGHT and (abs(points[:, 1]) > depth / 2 - 0.001).all():
        return depth
    front = Mesh(points[:, (0, 2, 1)], mesh.faces)
    hits = (heights_at(front, x * width, z * height) for x in _ALONG for z in _UP)
    found = sorted(float(np.ptp(faces)) for faces in hits if len(faces))
    return found[len(found) // 4] if found else depth
