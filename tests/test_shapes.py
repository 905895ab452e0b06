"""Shapes that a mesher would get wrong in silence. Every expected box is the closed form of its solid."""

import math
import re
from functools import partial
from itertools import pairwise

import ifcopenshell.guid
import ifcopenshell.util.unit
import numpy as np
import pytest
from conftest import PROJECT, named

import ifcseismic
from ifcseismic.ifc import cache, meshing
from ifcseismic.ifc.read import read_model

# In the text below, [KEYWORD(...)] is a new entity, and @ a new GlobalId.
METRE = "[IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.)]"
MILLIMETRE = "[IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)]"
EAST, NORTH = 4_800_000.123, 2_100_000.456
TETRAHEDRON = ((1, 3, 2), (1, 2, 4), (2, 3, 4), (3, 1, 4))


def reals(*numbers):
    return f"({','.join(f'{number:.9f}' for number in numbers)})"


def point(*at):
    return f"[IFCCARTESIANPOINT({reals(*at)})]"


def direction(*ratios):
    return f"[IFCDIRECTION({reals(*ratios)})]" if ratios else "$"


def axes(at=(0, 0, 0), z=(), x=()):
    return f"[IFCAXIS2PLACEMENT3D({point(*at)},{direction(*z)},{direction(*x)})]"


def flat_axes(at=(0, 0), x=()):
    return f"[IFCAXIS2PLACEMENT2D({point(*at)},{direction(*x)})]"


def placed(at=(0, 0, 0), z=(), x=(), within="$"):
    return f"[IFCLOCALPLACEMENT({within},{axes(at, z, x)})]"


def polyline(*points):
    return f"[IFCPOLYLINE(({','.join(point(*each) for each in points)}))]"


def extruded(profile, height=2, at=(0, 0, 0)):
    return f"[IFCEXTRUDEDAREASOLID({profile},{axes(at)},{direction(0, 0, 1)},{height:f})]"


def profile(keyword, sizes):
    return f"[IFC{keyword}PROFILEDEF(.AREA.,$,{flat_axes()},{sizes})]"


def box(width, depth, height, at=(0, 0, 0)):
    return extruded(profile("RECTANGLE", f"{width:f},{depth:f}"), height, at)


def tetrahedron(x=0, y=0, faces=TETRAHEDRON, order="$"):
    corners = (reals(x + dx, y + dy, z) for dx, dy, z in ((0, 0, 0), (0.6, 0, 0), (0, 0.35, 0), (0, 0, 2)))
    return f"[IFCTRIANGULATEDFACESET([IFCCARTESIANPOINTLIST3D(({','.join(corners)}))],$,.T.,{faces},{order})]"


def unit(name, factor, base):
    exponents = "[IFCDIMENSIONALEXPONENTS(1,0,0,0,0,0,0)]"
    measure = f"[IFCMEASUREWITHUNIT(IFCLENGTHMEASURE({factor}),{base})]"
    return f"[IFCCONVERSIONBASEDUNIT({exponents},.LENGTHUNIT.,'{name}',{measure})]"


class Model:
    def __init__(self, schema="IFC4", length=METRE):
        self.schema, self.lines = schema, []
        self.context = self.add(f"[IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,{axes()},$)]")
        self.units = self.add(f"[IFCUNITASSIGNMENT(({length},[IFCSIUNIT(*,.PLANEANGLEUNIT.,$,.RADIAN.)]))]")
        self.add(f"[IFCPROJECT(@,$,'P',$,$,$,$,({self.context}),{self.units})]")

    def add(self, nested):
        def entity(match):
            guid = ifcopenshell.guid.compress(f"{len(self.lines):032x}")
            self.lines.append(f"#{len(self.lines) + 1}={match[1].replace('@', repr(guid))};")
            return f"#{len(self.lines)}"

        while "[" in nested:
            nested = re.sub(r"\[([^][]*)]", entity, nested)
        return nested

    def shape(self, *items, name="Body", kind="SolidModel", view="MODEL_VIEW"):
        context = (
            f"[IFCGEOMETRICREPRESENTATIONSUBCONTEXT('{name}','Model',*,*,*,*,{self.context},$,.{view}.,$)]"
        )
        return f"[IFCSHAPEREPRESENTATION({context},'{name}','{kind}',({','.join(items)}))]"

    def mapped(self, *items, **options):
        source = f"[IFCREPRESENTATIONMAP({axes()},{self.shape(*items, **options)})]"
        target = f"[IFCCARTESIANTRANSFORMATIONOPERATOR3D($,$,{point(0, 0, 0)},$,$)]"
        return self.shape(f"[IFCMAPPEDITEM({source},{target})]", kind="MappedRepresentation", **options)

    def element(self, name, *shapes, place=None, keyword="IFCFURNISHINGELEMENT", more=""):
        shape = f"[IFCPRODUCTDEFINITIONSHAPE($,$,({','.join(shapes)}))]" if shapes else "$"
        return self.add(f"[{keyword}(@,$,'{name}',$,$,{place or placed()},{shape},${more})]")

    def save(self, folder):
        header = "FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
        header += f"FILE_SCHEMA(('{self.schema}'));"
        lines = ["ISO-10303-21;HEADER;", header, "ENDSEC;DATA;", *self.lines, "ENDSEC;END-ISO-10303-21;"]
        (folder / "model.ifc").write_text("\n".join(lines))
        return folder / "model.ifc"

    def read(self, folder):
        return {element.name: element for element in read_model(self.save(folder)).model.elements}


def corners(element):
    return element.mesh and [*element.mesh.vertices.min(axis=0), *element.mesh.vertices.max(axis=0)]


def revolved(curve):
    spindle = f"[IFCAXIS1PLACEMENT({point(0, 0, 0)},{direction(0, 0, 1)})]"
    return f"[IFCSURFACEOFREVOLUTION([IFCARBITRARYOPENPROFILEDEF(.CURVE.,$,{curve})],{axes()},{spindle})]"


def sheet_on_a_larger_patch(model):
    """A face of 1 x 1 m on a flat B-spline surface of 3 x 3 m, 2 m up."""
    spots = [(0, 0, 2), (1, 0, 2), (1, 1, 2), (0, 1, 2), (0, 0, 2)]
    vertex = {spot: model.add(f"[IFCVERTEXPOINT({point(*spot)})]") for spot in spots}
    edges = (f"[IFCEDGECURVE({vertex[a]},{vertex[b]},{polyline(a, b)},.T.)]" for a, b in pairwise(spots))
    loop = f"[IFCEDGELOOP(({','.join(f'[IFCORIENTEDEDGE(*,*,{edge},.T.)]' for edge in edges)}))]"
    net = ",".join(f"({point(x, -1, 2)},{point(x, 2, 2)})" for x in (-1, 2))
    knots = "(2,2),(2,2),(0.,1.),(0.,1.),.UNSPECIFIED."
    patch = f"[IFCBSPLINESURFACEWITHKNOTS(1,1,({net}),.UNSPECIFIED.,.F.,.F.,.F.,{knots})]"
    face = f"[IFCADVANCEDFACE(([IFCFACEOUTERBOUND({loop},.T.)]),{patch},.T.)]"
    return f"[IFCSHELLBASEDSURFACEMODEL(([IFCOPENSHELL(({face}))]))]"


def advanced_brep(model, dome=None, side=None):
    """A cylinder 2 m high, or a hemisphere, of radius 0.4 m; each is made of two halves."""

    def edge(start, end, curve):
        return model.add(f"[IFCEDGECURVE({start},{end},{curve},.T.)]")

    def face(surface, forward, backward=(), sense=".T."):
        edges = [f"[IFCORIENTEDEDGE(*,*,{each},.T.)]" for each in forward]
        edges += [f"[IFCORIENTEDEDGE(*,*,{each},.F.)]" for each in backward]
        bound = f"[IFCFACEOUTERBOUND([IFCEDGELOOP(({','.join(edges)}))],.T.)]"
        return f"[IFCADVANCEDFACE(({bound}),{surface},{sense})]"

    spots = (0.4, 0, 0), (-0.4, 0, 0), (0.4, 0, 2), (-0.4, 0, 2), (0, 0, 0.4)
    a, b, c, d, pole = (model.add(f"[IFCVERTEXPOINT({point(*spot)})]") for spot in spots)
    low, high = (f"[IFCCIRCLE({axes((0, 0, z))},0.4)]" for z in (0, 2))
    ab, ba = edge(a, b, low), edge(b, a, low)
    faces = [face(f"[IFCPLANE({axes()})]", [], [ba, ab], ".F.")]
    if dome:
        circle = f"[IFCCIRCLE({axes(z=(0, -1, 0), x=(1, 0, 0))},0.4)]"
        side = revolved(f"[IFCTRIMMEDCURVE({circle},{dome})]")
        up, down = edge(a, pole, circle), edge(pole, b, circle)
        faces += [face(side, [ab], [down, up]), face(side, [ba, up, down])]
    else:
        side = side or f"[IFCCYLINDRICALSURFACE({axes()},0.4)]"
        cd, dc = edge(c, d, high), edge(d, c, high)
        ac, bd = edge(a, c, polyline(spots[0], spots[2])), edge(b, d, polyline(spots[1], spots[3]))
        top = face(f"[IFCPLANE({axes((0, 0, 2))})]", [cd, dc])
        faces += [top, face(side, [ab, bd], [cd, ac]), face(side, [ba, ac], [dc, bd])]
    return f"[IFCADVANCEDBREP([IFCCLOSEDSHELL(({','.join(faces)}))])]"


CABINET, ZONE, TOP = box(1, 0.5, 2), box(3, 3, 2.5), box(1, 0.5, 1, (0, 0, 2))
PLINTH = box(0.05, 0.05, 0.01, (0.025, 0.025, 0))
ELLIPSE = extruded(profile("ELLIPSE", "0.5,0.25"))
CYLINDER = f"[IFCRIGHTCIRCULARCYLINDER({axes()},2.,0.4)]"
WHOLE, TALLER = (-0.5, -0.25, 0, 0.5, 0.25, 2), (-0.5, -0.25, 0, 0.5, 0.25, 3)
ROUND, SPIKE = (-0.4, -0.4, 0, 0.4, 0.4, 2), (0, 0, 0, 0.6, 0.35, 2)
DOME = (-0.4, -0.4, 0, 0.4, 0.4, 0.4)
ITEMS = {  # each stands on a plinth, which is all that would be left without it
    "ellipse": (ELLIPSE, WHOLE),
    "trapezium": (extruded(profile("TRAPEZIUM", "1.,0.5,0.5,0.1")), WHOLE),
    "I": (extruded(profile("ISHAPE", "1.,0.5,0.02,0.03,$,$,$")), WHOLE),
    "T": (extruded(profile("TSHAPE", "0.5,1.,0.02,0.03,$,$,$,$,$")), WHOLE),
    "C": (extruded(profile("CSHAPE", "0.5,1.,0.02,0.05,$")), WHOLE),
    "pyramid": (f"[IFCCSGSOLID([IFCRECTANGULARPYRAMID({axes()},0.6,0.35,2.)])]", SPIKE),
    "cylinder": (CYLINDER, ROUND),
    "CSG cylinder": (f"[IFCCSGSOLID({CYLINDER})]", ROUND),
    "united cylinder": (f"[IFCBOOLEANRESULT(.UNION.,{box(0.2, 0.2, 1)},{CYLINDER})]", ROUND),
    "cylinder and ellipse": (f"{CYLINDER},{ELLIPSE}", (-0.5, -0.4, 0, 0.5, 0.4, 2)),
    "polygonal disk": (
        f"[IFCSWEPTDISKSOLIDPOLYGONAL({polyline((0, 0, 0), (0, 0, 2))},0.4,$,$,$,$)]",
        ROUND,
    ),
    **{
        f"polyline trimmed {name}": (
            f"[IFCSWEPTDISKSOLID([IFCTRIMMEDCURVE({polyline((0, 0, 0), (0, 0, 1.5), (0, 0, 3.5))},{trims})],"
            "0.4,$,$,$)]",
            ROUND,
        )
        for name, trims in {
            "forwards": "(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE(1.25)),.T.,.PARAMETER.",
            "backwards": "(IFCPARAMETERVALUE(1.25)),(IFCPARAMETERVALUE(0.)),.F.,.PARAMETER.",
            "at points": f"({point(0, 0, 0)}),({point(0, 0, 2)}),.T.,.CARTESIAN.",
        }.items()
    },
    "PnIndex": (tetrahedron(faces=((1, 2, 3),), order="(4,2,3)"), SPIKE),
    "boxed half space": (
        f"[IFCBOOLEANCLIPPINGRESULT(.DIFFERENCE.,{box(1, 0.5, 3)},[IFCBOXEDHALFSPACE([IFCPLANE("
        f"{axes((0, 0, 2))})],.F.,[IFCBOUNDINGBOX({point(-2, -2, 0)},4.,4.,4.)])])]",
        WHOLE,
    ),
}
UNBUILDABLE = {  # by IfcOpenShell 0.9; another version may build them
    "cone": (f"[IFCCSGSOLID([IFCRIGHTCIRCULARCONE({axes()},2.,0.4)])]", ROUND),
    "centre line": (
        extruded(f"[IFCCENTERLINEPROFILEDEF(.AREA.,$,{polyline((-0.5, 0), (0.5, 0))},0.5)]"),
        WHOLE,
    ),
}


def many_cases():
    model, expected = Model(), {}
    shape, mapped = model.shape, model.mapped

    def case(name, wanted, *shapes, **options):
        model.element(name, *shapes, **options)
        expected[name] = wanted

    for name in ("Clearance", "Lighting", "Box", "Reference", "Surface", "Body-FallBack", "Other"):
        case(name, WHOLE, shape(ZONE, name=name), shape(CABINET))
        case(f"mapped {name}", WHOLE, mapped(CABINET), mapped(ZONE, name=name))
    case("mapped body, plain zone", WHOLE, mapped(CABINET), shape(ZONE, name="Clearance"))
    case("slow body and zone", WHOLE, shape(ZONE, name="Clearance"), shape(ELLIPSE))
    case("only a zone", None, shape(ZONE, name="Clearance"))
    case("only a stand-in", WHOLE, shape(ZONE, name="Box"), shape(CABINET, name="Body-FallBack"))
    case("plan view", WHOLE, shape(CABINET), shape(ZONE, view="PLAN_VIEW"))
    case("two bodies", TALLER, shape(CABINET), mapped(TOP))
    case("two slow bodies", TALLER, shape(ELLIPSE), mapped(TOP))
    case("body of curves", WHOLE, shape(ELLIPSE), mapped(polyline((0, 0, 0), (9, 9, 9)), name="Body"))
    for name, (item, wanted) in (ITEMS | UNBUILDABLE).items():
        case(name, wanted, shape(PLINTH, item))
        case(f"mapped {name}", wanted, mapped(PLINTH, item))
    case("B-rep", ROUND, shape(PLINTH, advanced_brep(model)))
    longer = revolved(polyline((0.4, 0, -1), (0.4, 0, 4)))
    case("B-rep on a longer surface", ROUND, shape(PLINTH, advanced_brep(model, side=longer)))
    case("face on a larger patch", (0, 0, 0, 1, 1, 2), shape(PLINTH, sheet_on_a_larger_patch(model)))
    for name, trims in {
        "points": f"({point(0.4, 0, 0)}),({point(0, 0, 0.4)}),.T.,.CARTESIAN.",
        "angles": f"(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({math.pi / 2})),.T.,.PARAMETER.",
    }.items():
        case(f"dome by {name}", DOME, shape(PLINTH, advanced_brep(model, trims)))
    flat = f"[IFCLOCALPLACEMENT({placed((0, 0, 8))},{flat_axes((3, 4), (0, 1))})]"
    case("2D placement", (2.75, 3.5, 8, 3.25, 4.5, 10), shape(CABINET), place=flat)
    case("2D parent", (2.75, 4.5, 8, 3.25, 5.5, 10), shape(CABINET), place=placed((1, 0, 0), within=flat))
    for speed, solid in (("fast", CABINET), ("slow", ELLIPSE)):  # IfcFirstProjAxis turns x to world y
        case(f"{speed} along x", (0, -0.5, -0.25, 2, 0.5, 0.25), shape(solid), place=placed(z=(1, 0, 0)))
        case(f"{speed} against x", (-2, -0.5, -0.25, 0, 0.5, 0.25), shape(solid), place=placed(z=(-1, 0, 0)))
    far = np.add(WHOLE, (EAST, NORTH, 0) * 2).tolist()
    case("placed far", far, shape(CABINET), place=placed((EAST, NORTH, 0)))
    case("drawn far", far, shape(box(1, 0.5, 2, (EAST, NORTH, 0))))
    case("far and back", WHOLE, shape(box(1, 0.5, 2, (EAST, NORTH, 0))), place=placed((-EAST, -NORTH, 0)))
    host = model.element("cut by a cylinder", shape(box(0.2, 0.2, 3)))
    cutter = shape(f"[IFCRIGHTCIRCULARCYLINDER({axes((0, 0, 2))},2.,0.4)]")
    opening = model.element("", cutter, keyword="IFCOPENINGELEMENT", more=",$")
    model.add(f"[IFCRELVOIDSELEMENT(@,$,$,$,{host},{opening})]")
    return model, expected | {"cut by a cylinder": (-0.1, -0.1, 0, 0.1, 0.1, 2)}


MANY, EXPECTED = many_cases()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("shapes")


@pytest.fixture(scope="module")
def many(folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv(cache.VARIABLE, str(folder / "cache"))
        return read_model(MANY.save(folder)).model


@pytest.fixture
def meshers(monkeypatch):
    """The names of those that were run."""
    names, run = [], meshing.run
    monkeypatch.setattr(meshing, "run", lambda name, *rest: names.append(name) or run(name, *rest))
    return names


@pytest.mark.parametrize("name", EXPECTED)
def test_a_shape_is_whole_or_reported(many, name):
    (element,) = (element for element in many.elements if element.name == name)
    if element.mesh is None and name.removeprefix("mapped ") in UNBUILDABLE:
        assert any("could not be built" in warning.template for warning in many.warnings)
    else:
        assert corners(element) == pytest.approx(EXPECTED[name], abs=0.01)


def test_the_cache_gives_the_same_and_only_to_its_own_revision(many, folder, monkeypatch, meshers):
    monkeypatch.setenv(cache.VARIABLE, str(folder / "cache"))
    again = read_model(folder / "model.ifc").model
    assert not meshers
    assert again.warnings == many.warnings
    assert [(corners(e), e.fault) for e in again.elements] == [(corners(e), e.fault) for e in many.elements]
    entry = cache.entry_for(b"")
    monkeypatch.setattr(cache, "_versions", cache._versions.__wrapped__)
    monkeypatch.setattr(cache, "_REVISION", "another")
    assert cache.entry_for(b"") != entry


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_grid_placements(tmp_path, schema, meshers):
    """By the schema, x follows the first axis and an offset is positive to the left of its axis."""
    model = Model(schema, MILLIMETRE)
    curves = (
        polyline((3000, -9000), (3000, 9000)),
        polyline((9000, 4000), (-9000, 4000)),
        f"[IFCCIRCLE({flat_axes()},5000.)]",
    )
    north, east, ring = (
        model.add(f"[IFCGRIDAXIS($,{curve},{sense})]")
        for curve, sense in zip(curves, (".T.", ".F.", ".T."), strict=True)
    )
    origin = model.add(placed((10_000, 0, 8000)))
    model.add(
        f"[IFCGRID(@,$,$,$,$,{origin},$,({north}),({east},{ring}),${'' if schema == 'IFC2X3' else ',$'})]"
    )

    def crossing(other, *offsets):
        return f"[IFCVIRTUALGRIDINTERSECTION(({north},{other}),{reals(*offsets)})]"

    for name, where in {
        "crossing": f"{crossing(east, 0, 0)},$",
        "offset": f"{crossing(east, 1000, 2000, 500)},{crossing(east, 0, 2000, 500)}",
        "curved": f"{crossing(ring, 0, 0)},$",
    }.items():
        place = f"[IFCGRIDPLACEMENT({f'{origin},' if schema == 'IFC4X3_ADD2' else ''}{where})]"
        model.element(name, model.shape(box(1000, 500, 2000)), place=place)
    elements = model.read(tmp_path)
    assert corners(elements["crossing"]) == pytest.approx([12.75, 3.5, 8, 13.25, 4.5, 10], abs=1e-3)
    assert corners(elements["offset"]) == pytest.approx([11.5, 5.75, 8.5, 12.5, 6.25, 10.5], abs=1e-3)
    assert elements["crossing"].heading == pytest.approx(math.pi / 2)
    assert elements["curved"].mesh is None and "grid axes" in elements["curved"].fault.template
    assert "slow" not in meshers


@pytest.mark.parametrize(
    ("length", "metres"),
    [(unit("pie", 12.0, unit("pulgada", 0.0254, METRE)), 0.3048), (unit("foot", 0.5, METRE), 0.5)],
    ids=["nested", "misnamed"],
)
def test_both_meshers_use_our_units_even_beside_a_library(tmp_path, length, metres):
    model = Model(length=length)
    model.add("[IFCPROJECTLIBRARY(@,$,'L',$,$,$,$,$,$)]")
    model.element("fast", model.shape(CABINET))
    model.element("slow", model.shape(ELLIPSE))
    for element in model.read(tmp_path).values():
        assert corners(element) == pytest.approx(np.multiply(WHOLE, metres), abs=0.003)


def test_of_two_statements_with_one_id_the_meshers_read_ours(tmp_path):
    model = Model(length=MILLIMETRE)
    model.element("cabinet", model.shape(box(1000, 500, 2000)))
    other = model.add(f"[IFCUNITASSIGNMENT(({METRE}))]")
    model.lines[-1] = model.lines[-1].replace(f"{other}=", f"{model.units}=")
    source, read = read_model(model.save(tmp_path))
    scale = ifcopenshell.util.unit.calculate_unit_scale(source.file)
    assert corners(read.elements[0]) == pytest.approx(np.multiply(WHOLE, 1000 * scale))


@pytest.mark.parametrize("drawn", [True, False], ids=["faces drawn there", "solids placed there"])
def test_a_model_in_map_coordinates_is_exact_and_stays_fast(tmp_path, meshers, drawn):
    model = Model()
    for number in range(20):
        x = EAST + 3 * number
        if drawn:
            model.element(str(number), model.shape(tetrahedron(x, NORTH)))
        else:
            solid = model.shape(box(0.6, 0.35, 2, (0.3, 0.175, 0)))
            model.element(str(number), solid, place=placed((x, NORTH, 0)))
    for name, element in model.read(tmp_path).items():
        wanted = np.add(SPIKE, (EAST + 3 * int(name), NORTH, 0) * 2)
        assert corners(element) == pytest.approx(wanted, abs=1e-3, rel=0)
    assert meshers == ["fast"]


def test_what_is_left_of_a_broken_shape_is_not_exempt(tmp_path):
    model = Model()
    for z in (0, 4):
        model.add(f"[IFCBUILDINGSTOREY(@,$,'{z}',$,$,{placed((0, 0, z))},$,$,.ELEMENT.,{z}.)]")
    plinth, broken = box(0.8, 0.8, 0.1), extruded(profile("ELLIPSE", "0.,0."))
    model.element("Cabinet A", model.shape(plinth, broken))
    part = partial(model.element, place=placed((5, 0, 0)))
    whole, parts = part("Cabinet B"), (part("Base", model.shape(plinth)), part("Top", model.shape(broken)))
    model.add(f"[IFCRELAGGREGATES(@,$,$,$,{whole},({','.join(parts)}))]")
    (tmp_path / "project.toml").write_text(PROJECT, "utf-8")
    results = ifcseismic.check([model.save(tmp_path)], tmp_path / "project.toml")
    assert [named(results, f"Cabinet {letter}")["status"] for letter in "AB"] == ["not_checked"] * 2
