"""The geometry that the fast mesher is known to build right. It leaves out much else, and says nothing.

A class belongs here once its mesh has been compared with a closed form or with IfcOpenShell's.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import ifcopenshell

from ifcseismic.ifc.patches import fills_its_surface

KINDS = frozenset((
    "SweptSolid", "AdvancedSweptSolid", "Brep", "AdvancedBrep", "CSG", "Clipping", "Tessellation",
    "SurfaceModel", "SolidModel", "MappedRepresentation",
))  # fmt: skip
_CLASSES = frozenset((
    # Solids
    "IfcExtrudedAreaSolid", "IfcExtrudedAreaSolidTapered", "IfcRevolvedAreaSolid", "IfcSweptDiskSolid",
    "IfcSurfaceCurveSweptAreaSolid", "IfcFixedReferenceSweptAreaSolid", "IfcCsgSolid", "IfcBlock",
    "IfcSphere", "IfcBooleanResult", "IfcBooleanClippingResult", "IfcHalfSpaceSolid",
    "IfcPolygonalBoundedHalfSpace", "IfcMappedItem",
    # Faces
    "IfcFacetedBrep", "IfcAdvancedBrep", "IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel",
    "IfcTriangulatedFaceSet", "IfcPolygonalFaceSet", "IfcIndexedPolygonalFace",
    "IfcIndexedPolygonalFaceWithVoids", "IfcConnectedFaceSet", "IfcClosedShell", "IfcOpenShell", "IfcFace",
    "IfcAdvancedFace", "IfcFaceBound", "IfcFaceOuterBound", "IfcPolyLoop", "IfcEdgeLoop", "IfcOrientedEdge",
    "IfcEdgeCurve", "IfcVertexPoint",
    # Surfaces
    "IfcPlane", "IfcCurveBoundedPlane", "IfcCylindricalSurface", "IfcSurfaceOfLinearExtrusion",
    "IfcSurfaceOfRevolution", "IfcBSplineSurfaceWithKnots", "IfcRationalBSplineSurfaceWithKnots",
    # Profiles
    "IfcArbitraryClosedProfileDef", "IfcArbitraryProfileDefWithVoids", "IfcArbitraryOpenProfileDef",
    "IfcRectangleProfileDef", "IfcRoundedRectangleProfileDef", "IfcRectangleHollowProfileDef",
    "IfcCircleProfileDef", "IfcCircleHollowProfileDef", "IfcIShapeProfileDef",
    "IfcAsymmetricIShapeProfileDef", "IfcLShapeProfileDef", "IfcUShapeProfileDef", "IfcTShapeProfileDef",
    "IfcCShapeProfileDef", "IfcZShapeProfileDef", "IfcDerivedProfileDef", "IfcMirroredProfileDef",
    "IfcCompositeProfileDef",
    # Curves
    "IfcPolyline", "IfcIndexedPolyCurve", "IfcCompositeCurve", "IfcCompositeCurveSegment",
    "IfcTrimmedCurve", "IfcLine", "IfcCircle", "IfcEllipse", "IfcBSplineCurveWithKnots",
))  # fmt: skip
# These, with their subtypes, only locate, dress or annotate a shape.
_SHAPELESS = (
    "IfcCartesianPoint", "IfcCartesianPointList", "IfcDirection", "IfcVector", "IfcPlacement",
    "IfcCartesianTransformationOperator", "IfcStyledItem", "IfcFillAreaStyleHatching", "IfcTextLiteral",
    "IfcPlanarExtent", "IfcAnnotationFillArea", "IfcLightSource", "IfcBoundingBox", "IfcGeometricSet",
)  # fmt: skip
_FACETED = frozenset((
    "IfcFacetedBrep", "IfcFaceBasedSurfaceModel", "IfcShellBasedSurfaceModel", "IfcTriangulatedFaceSet",
    "IfcPolygonalFaceSet",
))  # fmt: skip
_PATCHES = ("IfcSurfaceOfRevolution", "IfcBSplineSurfaceWithKnots", "IfcRationalBSplineSurfaceWithKnots")
_TRIMMABLE = ("IfcLine", "IfcCircle", "IfcEllipse")
_SPLINE_USERS = ("IfcEdgeCurve", "IfcArbitraryOpenProfileDef")  # both bound the face of a B-rep


def instances(file: Any, ifc_class: str) -> tuple[Any, ...]:
    """Without subtypes, and none if the file's schema lacks the class."""
    try:
        return tuple(file.by_type(ifc_class, include_subtypes=False))
    except RuntimeError:
        return ()


def unverified(file: Any) -> Iterator[Any]:
    """The entities of other classes, and the uses of these classes that it gets wrong."""
    for ifc_class in _other_classes(file.schema_identifier):
        yield from instances(file, ifc_class)
    yield from (faces for faces in instances(file, "IfcTriangulatedFaceSet") if faces.PnIndex)
    for trimmed in instances(file, "IfcTrimmedCurve"):
        if trimmed[0] is None or trimmed[0].is_a() not in _TRIMMABLE:
            yield trimmed
    for surface in (each for ifc_class in _PATCHES for each in instances(file, ifc_class)):
        yield from (face for face in file.get_inverse(surface) if not fills_its_surface(face))
    for spline in instances(file, "IfcBSplineCurveWithKnots"):
        yield from (user for user in file.get_inverse(spline) if user.is_a() not in _SPLINE_USERS)


def is_faceted(representations: Sequence[Any]) -> bool:
    """Of the shapes drawn far from their own placement, it keeps the precision of these alone."""
    return all(item.is_a() in _FACETED for each in representations for item in each[3] or ())


@cache
def _other_classes(schema: str) -> tuple[str, ...]:
    declared = ifcopenshell.ifcopenshell_wrapper.schema_by_name(schema).declaration_by_name
    family = [declared("IfcRepresentationItem"), declared("IfcProfileDef")]
    for member in family:
        family += [subtype for subtype in member.subtypes() if subtype.name() not in _SHAPELESS]
    return tuple(member.name() for member in family if member.name() not in _CLASSES)
