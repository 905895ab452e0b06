"""Tells structural walls from partitions and facades, by flag, material, name and thickness."""

from ifcseismic.inventory.evidence import Classification, Evidence
from ifcseismic.inventory.lexicon import Lexicon
from ifcseismic.inventory.materials import materials_in, materials_of
from ifcseismic.model.text import Text, text
from ifcseismic.project.categories import Catalogue

THINNEST_BEARING = 0.095  # no wall under a nominal 100 mm is taken for structure
_SURELY_BEARING = 0.145  # reinforced concrete from a nominal 150 mm is structure whatever its flag
_THICKEST_FINISH = 0.05
_THINNEST_SKIN = 0.0145  # insulation between two such coats is a wall of its own
_THINNEST_CORE = 0.045  # thinner masonry or concrete is a facing
_THICKEST_VENEER = 0.125  # more masonry than one brick leaf is a wall, and the studs only line it
_CATEGORIES = {  # by construction: inside, outside
    "concrete": ("partition.masonry", "facade.masonry"),
    "masonry": ("partition.masonry", "facade.masonry"),
    "veneer": ("partition.masonry", "facade.veneer"),
    "light": ("partition.light", "facade.light"),
    "glass": ("glazing.partition", "glazing.curtain_wall"),
}
_UNKNOWN = ("partition.other", "facade.masonry")


class WallJudge:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._roles = Lexicon(dict(catalogue.materials.wall_words))

    def judge(self, evidence: Evidence, depth: float | None, named: str | None, rule: Text) -> Classification:
        """`named` is a category that the name or class gives outright, such as a parapet."""
        roles = {phrase.target for name in evidence.names for phrase in self._roles.find(name)}
        if evidence.predefined_type in ("SHEAR", "RETAININGWALL"):
            roles.add("retaining")
        if named:
            return Classification(named, None, rule, _kept_doubt() if evidence.load_bearing else None)
        thickness = sum(layer.thickness for layer in evidence.layers) or depth
        construction, material = self._construction(evidence)
        if material:
            rule = text("{rule}, material {material}", rule=rule, material=material)
        if structure := _as_structure(evidence.load_bearing, roles, construction, material, thickness):
            return structure
        if construction == "finish":
            thin = thickness is not None and thickness <= _THICKEST_FINISH
            # A thick wall named after its plaster has a core that the model does not name.
            if thin or (material == "insulation" and evidence.layers and not self._has_skins(evidence)):
                return Classification(None, "finish", rule)
        outside = evidence.external or ("exterior" in roles and "interior" not in roles)
        # Exporters mark every wall of a type as external by default; a name is deliberate.
        outside = outside and not ("interior" in roles and "exterior" not in roles)
        category = _CATEGORIES.get(construction, _UNKNOWN)[bool(outside)]
        if outside and construction == "concrete" and "precast" in roles:
            category = "facade.panel"
        return Classification(category, None, rule, _doubt(evidence.load_bearing, roles, construction))

    def _has_skins(self, evidence: Evidence) -> bool:
        return all(
            layer.thickness >= _THINNEST_SKIN
            and "insulation" not in materials_in(layer.material, self._catalogue)[:1]
            for layer in (evidence.layers[0], evidence.layers[-1])
        )

    def _construction(self, evidence: Evidence) -> tuple[str, str]:
        """How it is built, and the material that shows it. Layers outrank materials, and those the name."""
        catalogue, rows = self._catalogue, self._catalogue.materials.kinds
        layered = [
            key
            for layer in sorted(evidence.layers, key=lambda layer: -layer.thickness)
            for key in materials_in(layer.material, catalogue)[:1]
            if layer.thickness >= _THINNEST_CORE or rows[key].kind not in ("masonry", "concrete")
        ]
        stated = layered if evidence.layers else materials_of(evidence.materials, catalogue)
        named = [key for name in evidence.names for key in materials_in(name, catalogue)]
        # Boards on an unrecognised core do not make a light wall if the name says masonry.
        kinds = {rows[key].kind: key for key in reversed(stated)}
        unnamed_core = any(
            layer.thickness >= _THINNEST_CORE and not materials_in(layer.material, catalogue)
            for layer in evidence.layers
        )
        if unnamed_core or not kinds.keys() - {"finish", "other"}:
            kinds = {rows[key].kind: key for key in reversed(named + stated)}
        heavy = [key for key in stated + named if kinds.get(rows[key].kind) == key]
        heavy = [key for key in heavy if rows[key].kind in ("masonry", "concrete")]
        if heavy and rows[heavy[0]].kind == "concrete":
            return "concrete", "reinforced_concrete" if "reinforced_concrete" in named else heavy[0]
        if heavy:
            masonry = sum(
                layer.thickness
                for layer in evidence.layers
                if any(rows[key].kind == "masonry" for key in materials_in(layer.material, catalogue)[:1])
            )
            return "veneer" if "framing" in kinds and masonry <= _THICKEST_VENEER else "masonry", heavy[0]
        for kind in ("framing", "board", "glass", "panel"):
            if kind in kinds:
                return "glass" if kind == "glass" else "light", kinds[kind]
        return ("finish", kinds["finish"]) if "finish" in kinds and not unnamed_core else ("", "")


def _as_structure(
    flag: bool | None, roles: set[str], construction: str, material: str, thickness: float | None
) -> Classification | None:
    def structure(rule: Text, doubt: Text | None = None) -> Classification:
        if flag is False:
            doubt = text(
                "The model marks this wall as not load-bearing, but its name or material shows structure. "
                "If it is not structural, give it a Category."
            )
        return Classification(None, "structure", rule, doubt)

    if construction in ("light", "veneer", "glass") or (thickness and thickness < THINNEST_BEARING):
        return None
    if "not_bearing" in roles:
        return None
    if flag:
        return structure(Text("LoadBearing"))
    if "retaining" in roles:
        return structure(text("retaining, foundation or shear wall"))
    presumed = text(
        "The model does not say whether this wall is load-bearing; its name or material suggests so. "
        "If it is not structural, give it a Category."
    )
    if construction == "concrete" and "precast" not in roles:
        reinforced = material == "reinforced_concrete" or "bearing" in roles
        if flag is None or (reinforced and (thickness or 0) >= _SURELY_BEARING):
            return structure(
                text("material {material}", material=material or ""), None if reinforced else presumed
            )
    return structure(text("named as load-bearing"), presumed) if "bearing" in roles and flag is None else None


def _kept_doubt() -> Text:
    return text(
        "The model marks this wall as load-bearing, but its name, material or thickness says otherwise, "
        "so it is kept as a component. If it is structural, set Exclude."
    )


def _doubt(flag: bool | None, roles: set[str], construction: str) -> Text | None:
    if flag:
        return _kept_doubt()
    if construction not in _CATEGORIES:
        return text("The wall's construction is not recognised; it is taken as nonstructural masonry.")
    if construction == "concrete":
        return text("This concrete wall is taken as nonstructural. If it is structural, set Exclude.")
    if construction == "masonry" and ("bearing" in roles or (flag is None and "not_bearing" not in roles)):
        return text(
            "This masonry wall may be load-bearing; it is taken as nonstructural. If not, set Exclude."
        )
    return None
