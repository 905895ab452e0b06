"""Gives each element a category, or a reason to leave it out. The rules are in docs/categories.md."""

from collections.abc import Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from ifcseismic.inventory.evidence import Classification, Evidence, evidence_of
from ifcseismic.inventory.lexicon import Lexicon, Match, Phrase, Reading
from ifcseismic.inventory.materials import materials_in
from ifcseismic.inventory.wall_kind import WallJudge
from ifcseismic.model.component import Size
from ifcseismic.model.element import Element
from ifcseismic.model.text import Text, text
from ifcseismic.project.categories import UNKNOWN, Catalogue, Category, Exclusion, Limit, Rule
from ifcseismic.project.words import stems, words

__all__ = ["Classification", "Classifier"]

_PLAIN_WALL = "partition.other"
_PLAIN_FURNITURE = "furniture.other"
_DEVICE = "electrical.device"
_CONTROLS = ("IfcFlowController", "IfcDistributionControlElement")
# What a wall's name can make of it. The rest is told from its materials.
_NAMED_WALLS = (
    "appendage.parapet", "appendage.fence", "appendage.chimney", "appendage.railing", "partition.cubicle",
    "glazing.curtain_wall", "glazing.partition", "facade.louvre",
)  # fmt: skip
# Classes that only say where a more specific one belongs, from the least to the most general.
_SUPERTYPES = (
    "IfcDistributionControlElement",
    "IfcFurnishingElement",
    "IfcEnergyConversionDevice",
    "IfcFlow",
)
_STAIR = "appendage.stair"
_SHORT_WORD = 2  # sizes, units and prefixes: x, mm, M_
_SLIGHT_MASS = 10.0  # a category that never weighs more is exempt under any code
_MACHINE_SIDES = (0.45, 6.0)
_NOT_DEVICES = frozenset(stems("perimeter perímetro millimeter milímetro centimeter centímetro kilómetro"))
_MATCHES = {
    "name": text('name "{words}"'),
    "description": text('description "{words}"'),
    "classification": text('classification "{words}"'),
    "system": text('system "{words}"'),
    "material": text('material "{words}"'),
    "hint": text('hint "{words}"'),
    "spelling": text('spelling near "{words}"'),
    "part": text('word part "{words}"'),
}


class _Found(NamedTuple):
    target: str  # a category or an exclusion
    rule: Text
    basis: Literal["class", "name", "guess"] = "guess"
    firm: bool = False  # from a class that outranks names
    own: bool = False  # from the project's own words
    doubt: Text | None = None


class Classifier:
    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._categories = catalogue.categories
        self._rules: dict[str, Rule] = {**catalogue.categories, **catalogue.exclusions}
        self._classes = {
            name.upper(): _Found(target, _class_rule(name), "class", firm)
            for target, row in self._rules.items()
            for firm, names in ((False, row.broad_classes), (True, row.classes))
            for name in names
        }
        self._names = Lexicon({target: row.names for target, row in self._rules.items()})
        self._hints = Lexicon({target: row.hints for target, row in self._rules.items()})
        self._qualifiers: dict[str, Lexicon] = {}
        self._word_parts = [
            ("".join(stems(part)), target, is_at_end)
            for is_at_end in (False, True)
            for target, row in self._categories.items()
            for part in (row.endings if is_at_end else row.beginnings)
        ]
        self._walls = WallJudge(catalogue)
        self._kinds: dict[Evidence, _Found] = {}
        self._results: dict[tuple[Evidence, float | None, bool], Classification] = {}

    def classify(self, element: Element, size: Size | None) -> Classification:
        evidence = evidence_of(element)
        found = self._kinds.get(evidence)
        if found is None:
            found = self._kinds[evidence] = self._recognise(evidence)
        row = self._categories.get(found.target)
        thickness = round(size.depth, 3) if size and row and row.family == "wall" else None
        misfit = size is not None and self._is_misfit(found, size)
        result = self._results.get((evidence, thickness, misfit))
        if result is None:
            found = self._reconsidered(evidence, found) if misfit else found
            result = self._results[evidence, thickness, misfit] = self._conclude(evidence, found, thickness)
        return result

    def _conclude(self, evidence: Evidence, found: _Found, thickness: float | None) -> Classification:
        row = self._categories.get(found.target)
        if row is None and found.target == "structure" and self._is_stair_part(evidence):
            doubt = text(
                "A slab or member of a stair is taken as structure. If the structural analysis leaves the "
                "stair "
                "out, give it the Category appendage.stair."
            )
            return Classification(None, found.target, found.rule, doubt)
        if row is None:
            return Classification(None, found.target, found.rule, found.doubt or _cladding_doubt(evidence))
        if row.family == "ceiling" and self._is_cast(evidence):
            doubt = text(
                "A ceiling of reinforced concrete is taken as a slab or roof. If it hangs, give it a "
                "Category."
            )
            return Classification(
                None, "structure", text("{rule}, of reinforced concrete", rule=found.rule), doubt
            )
        if found.target == _PLAIN_WALL or (row.family == "wall" and "IfcWall" in evidence.lineage):
            named = None if found.target == _PLAIN_WALL else found.target
            return self._walls.judge(evidence, thickness, named, found.rule)
        return Classification(found.target, None, found.rule, found.doubt)

    def _is_cast(self, evidence: Evidence) -> bool:
        materials = [materials_in(name, self._catalogue)[:1] for name in evidence.materials]
        return set(materials) == {("reinforced_concrete",)}

    def _is_stair_part(self, evidence: Evidence) -> bool:
        named = (phrase.target for name in evidence.names for phrase in self._names.find(name))
        drawn_apart = not evidence.lineage.isdisjoint(("IfcSlab", "IfcMember"))
        return drawn_apart and (evidence.predefined_type in ("LANDING", "STRINGER") or _STAIR in named)

    def _is_misfit(self, found: _Found, size: Size) -> bool:
        """Whether the shape contradicts what was found."""
        row = self._rules[found.target]
        if isinstance(row, Exclusion):
            return row.slender and found.basis != "class" and _is_machine_shaped(size)
        category = self._categories[found.target]
        if (tall := category.if_tall) and found.basis != "name":
            return size.height >= tall.height and size.depth <= tall.depth
        return bool(category.limit and not _fits(size, category.limit))

    def _reconsidered(self, evidence: Evidence, found: _Found) -> _Found:
        row = self._categories.get(found.target)
        if row is None:
            by_class = self._by_class(evidence)
            target = by_class.target if by_class and by_class.target in self._categories else UNKNOWN
            doubt = text("Its name suggests leaving it out, but it has the shape of equipment. Check it.")
            return _Found(target, text("{rule}, overruled by its shape", rule=found.rule), doubt=doubt)
        if row.if_tall and found.basis != "name":
            doubt = text("Its category is a guess from its tall shape. Check it.")
            return _Found(row.if_tall.becomes, text("{rule}, tall", rule=found.rule), doubt=doubt)
        assert row.limit
        doubt = text("It is larger than the small item that its name or class suggests, so it is checked.")
        other = self._by_name(evidence, self._unlimited_names)
        if other and self._categories[other.target].family == "discrete":
            rule = text("{rule}, too large for {category}", rule=other.rule, category=found.target)
            return other._replace(rule=rule, doubt=doubt)
        return _Found(row.limit.otherwise, text("{rule}, over the size limit", rule=found.rule), doubt=doubt)

    @cached_property
    def _unlimited_names(self) -> Lexicon:
        return Lexicon({key: row.names for key, row in self._categories.items() if not _is_slight(row)})

    def _recognise(self, evidence: Evidence) -> _Found:
        by_class = self._by_class(evidence)
        if by_class and by_class.target == _PLAIN_WALL:
            return self._named_wall(evidence) or by_class
        found = self._weigh(evidence, by_class, self._by_name(evidence, self._names))
        return self._narrowed(evidence, found) if found else _Found(UNKNOWN, text("no rule matched"))

    def _weigh(self, evidence: Evidence, by_class: _Found | None, by_name: _Found | None) -> _Found | None:
        """Class against name."""
        if by_name and _group(by_name.target) == "furniture" and not evidence.lineage.isdisjoint(_CONTROLS):
            return by_class or _Found(_DEVICE, _class_rule(evidence.ifc_class), "class")  # a "Nurse Station"
        if by_class is None:
            return by_name or self._by_label(evidence) or self._by_guess(evidence)
        row = self._categories.get(by_class.target)
        if by_class.firm:
            if by_name is None or by_name.target == by_class.target:
                return by_class
            if self._yields(evidence, by_class.target, by_name.target):
                return by_name._replace(firm=bool(row and row.family == "run"))
            other = self._categories.get(by_name.target)
            # Pipes, sockets and doors are often named after what they serve; machines are not.
            machines = all(r and r.family == "discrete" and not r.limit for r in (row, other))
            return by_class._replace(doubt=_disagreement(evidence)) if machines else by_class
        if row and row.family == "run":
            other = self._categories.get(by_name.target) if by_name else None
            is_meter = by_class.target == "pipe.valve"
            return by_name if other and (other.family == "run" or is_meter) else by_class
        if by_name and _group(by_class.target) == "mechanical" and self._rolls(by_name.target):
            return by_class._replace(doubt=_disagreement(evidence))  # a roof "ventilator"
        vague = by_class.target.endswith(".other")
        excludable = not row or (vague and _group(by_class.target) != "medical")
        if by_name and (by_name.target in self._categories or by_name.own or excludable):
            return by_name
        if vague:
            weaker = self._by_label(evidence) or self._by_guess(evidence)
            other = self._categories.get(weaker.target) if weaker else None
            if weaker and other and other.family == "discrete" and weaker.target != by_class.target:
                catch_all = by_class.target == _PLAIN_FURNITURE  # where exporters put anything
                if catch_all or _group(weaker.target) in (_group(by_class.target), "medical"):
                    return weaker
        return by_class

    def _rolls(self, target: str) -> bool:
        return target in self._categories and self._categories[target].mountings[0] == "casters"

    def _yields(self, evidence: Evidence, of_class: str, of_name: str) -> bool:
        if not {of_name, _group(of_name)} & set(self._rules[of_class].yields_to):
            return False
        if of_class in self._categories:
            return True
        # "Ceiling slab" is a slab.
        return not any(p.target == of_class for name in evidence.names for p in self._names.find(name))

    def _by_class(self, evidence: Evidence) -> _Found | None:
        supertypes = sorted(evidence.lineage, key=lambda name: (name.startswith(_SUPERTYPES), name))
        classes = [evidence.ifc_class, *supertypes]
        typed = evidence.type_class.removesuffix("Type").removesuffix("Style")
        generic = evidence.ifc_class.startswith((*_SUPERTYPES, "IfcBuildingElementProxy", "IfcDistribution"))
        classes.insert(0 if generic else len(classes), typed)
        if evidence.in_curtain_wall and not evidence.lineage.isdisjoint(("IfcPlate", "IfcMember")):
            classes.insert(0, "IfcCurtainWall")
        for name in classes:
            for key in (f"{name}.{evidence.predefined_type}", name):
                if found := self._classes.get(key.upper()):
                    return found
        return None

    def _named_wall(self, evidence: Evidence) -> _Found | None:
        phrases = [p for name in evidence.names for p in self._names.find(name)]
        own = [p for p in phrases if p.rank < 0]
        for phrase in own or [p for target in _NAMED_WALLS for p in phrases if p.target == target]:
            return _Found(phrase.target, _quoted("name", phrase.written), "name")
        return None

    def _by_name(self, evidence: Evidence, lexicon: Lexicon) -> _Found | None:
        heads = [phrase for name in evidence.names if (phrase := self._head(lexicon, name))]
        source, texts = "name", evidence.names
        if not heads:
            phrase = self._head(lexicon, evidence.description)
            if phrase is None or phrase.target not in self._categories:
                return None
            heads, source, texts = [phrase], "description", (evidence.description,)
        # The project's own words come first, and a component outranks an exclusion.
        phrase = min(heads, key=lambda p: (p.rank >= 0, p.target not in self._categories))
        present = {word.stem for name in texts for word in words(name) if not word.aside}
        fuller = lexicon.fullest(phrase, present)
        if phrase.rank >= 0 and fuller.target in self._categories:
            phrase = fuller
        return _Found(phrase.target, _quoted(source, phrase.written), "name", own=phrase.rank < 0)

    def _by_label(self, evidence: Evidence) -> _Found | None:
        for label in evidence.labels:
            if phrase := self._head(self._names, label):
                return _Found(phrase.target, _quoted("classification", phrase.written), "name")
        return None

    def _by_guess(self, evidence: Evidence) -> _Found | None:
        """The first guess at a component, else a hint that stands alone and excludes."""
        doubt = text("Its category is a guess from a general word in its name. Check it.")
        for target, rule in self._guesses(evidence):
            if target in self._categories:
                return _Found(target, rule, doubt=doubt)
        for name in (*evidence.names, evidence.description, *evidence.labels):
            if phrase := self._head(self._hints, name, alone=True):
                return _Found(phrase.target, _quoted("hint", phrase.written))
        return None

    def _guesses(self, evidence: Evidence) -> Iterator[tuple[str, Text]]:
        """Targets with their rules, the likeliest first."""
        named = [stem for name in evidence.names for stem in stems(name) if stem not in _NOT_DEVICES]
        hints = [
            match.phrase
            for name in (*evidence.names, evidence.description, *evidence.labels)
            for match in self._hints.read(name).matches
        ]
        yield from ((p.target, _quoted("hint", p.written)) for p in hints if not p.target.endswith(".other"))
        yield from ((p.target, _quoted("hint", p.written)) for p in hints)
        for stem in named:
            alike = self._names.resembling(stem)
            if len({phrase.target for phrase in alike}) == 1 and (
                row := self._categories.get(alike[0].target)
            ):
                target = row.limit.otherwise if row.limit else alike[0].target  # so that no slip exempts
                yield target, _quoted("spelling", alike[0].written)
        for stem in named:
            for part, target, is_at_end in self._word_parts:
                if len(stem) > len(part) + 1 and (stem.endswith if is_at_end else stem.startswith)(part):
                    yield target, _quoted("part", part)
        for match in (match for name in evidence.names for match in self._names.read(name).matches):
            if match.complement:
                yield match.phrase.target, _quoted("name", match.phrase.written)

    def _head(self, lexicon: Lexicon, name: str, alone: bool = False) -> Phrase | None:
        reading = lexicon.read(name)
        components = [match for match in reading.matches if match.phrase.target in self._categories]
        for match in components:
            if match.phrase.rank < 0:
                return match.phrase
        for match in reading.matches:
            row = self._categories.get(match.phrase.target)
            if row is None:
                if _excludes(match, reading, bool(components), alone):
                    return match.phrase
            # "Control de ventanas" is no window, and the PC of "Centrifuge PC 200" no computer.
            elif not (
                (match.complement and (row.family != "discrete" or _is_slight(row)))
                or (_is_slight(row) and len("".join(match.phrase.stems)) <= _SHORT_WORD and components[1:])
            ):
                return match.phrase
        return None

    def _narrowed(self, evidence: Evidence, found: _Found) -> _Found:
        """A pipe of a sprinkler system, a refrigerator for vaccines."""
        if found.target not in self._qualifiers:
            self._qualifiers[found.target] = Lexicon(
                {key: row.qualifiers for key, row in self._categories.items() if found.target in row.narrows}
            )
        lexicon = self._qualifiers[found.target]
        for source, names in self._contexts(evidence, found.target):
            phrases = [phrase for name in names for phrase in lexicon.find(name, places=source == "system")]
            for phrase in sorted(phrases, key=lambda p: p.rank):
                if self._may_become(found, phrase.target):
                    return found._replace(
                        target=phrase.target,
                        rule=text("{rule}, {also}", rule=found.rule, also=_quoted(source, phrase.written)),
                    )
        return found

    def _may_become(self, found: _Found, target: str) -> bool:
        """A fan by class stays a fan, whatever patients it serves."""
        if _group(target) == _group(found.target):
            return True
        if found.firm:
            return bool({target, _group(target)} & set(self._rules[found.target].yields_to))
        return not found.own

    def _contexts(self, evidence: Evidence, target: str) -> Iterator[tuple[str, tuple[str, ...]]]:
        family = self._categories[target].family if target in self._categories else None
        if family == "run":
            yield "system", evidence.systems
        yield "name", (*evidence.names, evidence.description)
        yield "classification", evidence.labels
        if family == "ceiling":
            yield "material", (*evidence.materials, *(layer.material for layer in evidence.layers))


def _quoted(source: str, written: str) -> Text:
    return Text(_MATCHES[source].template, (("words", written),))


def _class_rule(name: str) -> Text:
    return text("class {ifc_class}", ifc_class=name)


def _excludes(match: Match, reading: Reading, has_component: bool, alone: bool) -> bool:
    """Whether a word for something to leave out is what the name is about, rather than a detail of it."""
    found = reading.words
    first, last = found[match.start], found[match.end - 1]
    if match.phrase.rank < 0:
        return True
    if match.scattered or (first.clause != last.clause and has_component):
        return False
    before = [word for word in found[: match.start] if len(word.stem) > _SHORT_WORD]
    after = [w for w in found[match.end :] if w.clause == last.clause and len(w.stem) > _SHORT_WORD]
    if alone:
        return not before and not after
    if match.phrase.language == "es":
        return not before
    if has_component and match.end - match.start == 1:
        return False  # "Freezer, glass door"
    leads = all(word.clause == first.clause for word in before)
    return leads and (not after or match.phrase.language == "de")


def _is_slight(row: Category) -> bool:
    """Whether taking something else for it would likely exempt that thing."""
    return bool(row.limit or (row.mass and row.mass.greatest and row.mass.greatest <= _SLIGHT_MASS))


def _is_machine_shaped(size: Size) -> bool:
    return _MACHINE_SIDES[0] <= min(size) and max(size) <= _MACHINE_SIDES[1]


def _fits(size: Size, limit: Limit) -> bool:
    within = all(side <= most for side, most in zip(sorted(size), sorted(limit.sides), strict=True))
    return within and size.height <= (limit.height or size.height)


def _group(target: str) -> str:
    return target.partition(".")[0]


def _cladding_doubt(evidence: Evidence) -> Text | None:
    if "IfcPlate" in evidence.lineage and evidence.external and evidence.load_bearing is False:
        return text("An external plate that bears no load may be cladding. If it is, give it a Category.")
    return None


def _disagreement(evidence: Evidence) -> Text:
    return text(
        "Its name and its class, {ifc_class}, suggest different things. Check its category.",
        ifc_class=evidence.type_class or evidence.ifc_class,
    )
