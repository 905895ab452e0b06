"""A copy of the model for the meshers, in which what they would misread is said in plainer terms."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count
from typing import Any

from ifcseismic.ifc import step
from ifcseismic.ifc.damage import MALFORMED
from ifcseismic.ifc.grid import on_grid
from ifcseismic.ifc.units import unit_scale
from ifcseismic.ifc.verified import instances

# The fast mesher takes the size of a length unit from its name, if it knows the name.
_KNOWN_LENGTHS = {"foot": 0.3048, "inch": 0.0254}
_SI_UNITS = {"LENGTHUNIT": "METRE", "PLANEANGLEUNIT": "RADIAN"}
_UP = (0.0, 0.0, 1.0)


class Copy:
    """A restated entity keeps its id, so whatever refers to it follows."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._statements: dict[int, str] = {}

    @cached_property
    def _free_ids(self) -> Iterator[int]:
        return count(step.highest_id(self._data) + 1)

    def put(self, step_id: int, statement: str) -> None:
        self._statements[step_id] = statement

    def add(self, statement: str) -> str:
        step_id = next(self._free_ids)
        self.put(step_id, statement)
        return f"#{step_id}"

    def text(self) -> bytes:
        if not self._statements:
            return self._data
        lines = [f"#{step_id}={statement};" for step_id, statement in self._statements.items()]
        return step.appended(step.without(self._data, self._statements.keys()), lines)


def restate_as_parsed(copy: Copy, entities: Iterable[Any]) -> None:
    """Of two statements with one id, the meshers must read the one that we did."""
    for entity in entities:
        statement = entity.to_string().partition("=")[2].rstrip(";")
        copy.put(entity.id(), step.escape_raw_text(statement.encode()).decode())


def restate_units(copy: Copy, file: Any) -> bool:
    """As one factor on the SI unit. Tells whether any needed it."""
    assignment = file.by_type("IfcProject")[0].UnitsInContext
    units = [unit for unit in (assignment.Units if assignment else ()) if _is_misread(unit)]
    for unit in units:
        base = copy.add(f"IFCSIUNIT(*,.{unit.UnitType}.,$,.{_SI_UNITS[unit.UnitType]}.)")
        factor = copy.add(f"IFCMEASUREWITHUNIT(IFCRATIOMEASURE({_real(unit_scale(unit))}),{base})")
        copy.put(unit.id(), f"IFCCONVERSIONBASEDUNIT({_ref(unit[0])},.{unit.UnitType}.,'unit',{factor})")
    return bool(units)


def _is_misread(unit: Any) -> bool:
    if not unit.is_a("IfcConversionBasedUnit") or unit.UnitType not in _SI_UNITS:
        return False
    if not unit.ConversionFactor.UnitComponent.is_a("IfcSIUnit"):
        return True
    by_name = _KNOWN_LENGTHS.get(str(unit.Name).lower(), 0.0)
    return unit.UnitType == "LENGTHUNIT" and not math.isclose(unit_scale(unit), by_name)


def restate_geometry(copy: Copy, file: Any) -> list[Any]:
    """Gives the entities restated. One that is damaged stays as it is."""
    restated = []
    for ifc_class, plainer in _PLAINER.items():
        for entity in instances(file, ifc_class):
            try:
                statement = plainer(copy, entity)
            except MALFORMED:
                continue
            if statement:
                copy.put(entity.id(), statement)
                restated.append(entity)
    return restated


def restate_body(copy: Copy, product: Any, representations: Sequence[Any]) -> None:
    """Leaves the product one representation, with the items of these."""
    items = ",".join(_ref(item) for each in representations for item in each[3])
    body = copy.add(f"IFCSHAPEREPRESENTATION({_ref(representations[0][0])},'Body','SolidModel',({items}))")
    copy.put(product[6].id(), f"IFCPRODUCTDEFINITIONSHAPE($,$,({body}))")


def _flat_placement(copy: Copy, placement: Any) -> str | None:
    axes = placement[1]
    if len(axes) == 3:
        return None
    heading = (*axes[1][0], 0.0) if axes[1] else (1.0, 0.0, 0.0)
    return f"IFCLOCALPLACEMENT({_ref(placement[0])},{_axes(copy, (*axes[0][0], 0.0)[:3], heading[:3])})"


def _grid_placement(copy: Copy, placement: Any) -> str:
    parent, origin, heading = on_grid(placement)
    return f"IFCLOCALPLACEMENT({_ref(parent)},{_axes(copy, origin, heading)})"


def _cylinder(copy: Copy, cylinder: Any) -> str:
    centre = copy.add(f"IFCAXIS2PLACEMENT2D({copy.add('IFCCARTESIANPOINT((0.,0.))')},$)")
    circle = copy.add(f"IFCCIRCLEPROFILEDEF(.AREA.,$,{centre},{_real(cylinder.Radius)})")
    up = copy.add(f"IFCDIRECTION({_reals(_UP)})")
    return f"IFCEXTRUDEDAREASOLID({circle},{_ref(cylinder.Position)},{up},{_real(cylinder.Height)})"


def _csg_solid(copy: Copy, solid: Any) -> str | None:
    """The root of a CSG solid cannot be an extrusion."""
    return _cylinder(copy, solid[0]) if solid[0].is_a("IfcRightCircularCylinder") else None


def _polygonal_disk(_: Copy, disk: Any) -> str:
    """Without the fillets at its bends."""
    numbers = ",".join("$" if disk[place] is None else _real(disk[place]) for place in range(1, 5))
    return f"IFCSWEPTDISKSOLID({_ref(disk.Directrix)},{numbers})"


def _indexed_faces(_: Copy, faces: Any) -> str | None:
    if not (order := faces.PnIndex):
        return None
    triangles = ",".join(
        f"({order[a - 1]:d},{order[b - 1]:d},{order[c - 1]:d})" for a, b, c in faces.CoordIndex
    )
    return f"IFCTRIANGULATEDFACESET({_ref(faces.Coordinates)},$,$,({triangles}),$)"


def _trimmed_polyline(copy: Copy, curve: Any) -> str | None:
    """Its parameter counts segments. IfcOpenShell takes it for a length."""
    if not curve[0].is_a("IfcPolyline"):
        return None
    points = [point[0] for point in curve[0][0]]
    ends = [trim[0] for trim in (*curve[1], *curve[2]) if trim.is_a("IfcParameterValue")]
    if len(ends) != 2 or (ends[0] < ends[1]) != curve.SenseAgreement:
        return None
    low, high = sorted(min(max(end, 0), len(points) - 1) for end in ends)
    corners = []
    for at in (low, *range(math.floor(low) + 1, math.ceil(high)), high):
        pairs = zip(points[math.floor(at)], points[math.ceil(at)], strict=True)
        corners.append(copy.add(f"IFCCARTESIANPOINT({_reals([a + at % 1 * (b - a) for a, b in pairs])})"))
    return f"IFCPOLYLINE(({','.join(corners if curve.SenseAgreement else corners[::-1])}))"


_PLAINER = {
    "IfcLocalPlacement": _flat_placement,
    "IfcGridPlacement": _grid_placement,
    "IfcRightCircularCylinder": _cylinder,
    "IfcCsgSolid": _csg_solid,
    "IfcSweptDiskSolidPolygonal": _polygonal_disk,
    "IfcTriangulatedFaceSet": _indexed_faces,
    "IfcTrimmedCurve": _trimmed_polyline,
}


def _axes(copy: Copy, origin: Sequence[float], heading: Sequence[float]) -> str:
    point = copy.add(f"IFCCARTESIANPOINT({_reals(origin)})")
    z, x = (copy.add(f"IFCDIRECTION({_reals(each)})") for each in (_UP, heading))
    return copy.add(f"IFCAXIS2PLACEMENT3D({point},{z},{x})")


def _ref(entity: Any) -> str:
    return "$" if entity is None else f"#{entity.id()}"


def _real(value: float) -> str:
    return f"{value:.16E}"


def _reals(values: Sequence[float]) -> str:
    return f"({','.join(map(_real, values))})"
