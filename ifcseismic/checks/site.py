"""What the checks of one project share: hardware, steel standard, concrete and categories."""

from dataclasses import dataclass
from functools import cached_property

from ifcseismic.codes import AnyCode
from ifcseismic.codes.component import attachment
from ifcseismic.model.component import Host, Subject
from ifcseismic.model.terms import Sourced, Step
from ifcseismic.model.text import text
from ifcseismic.model.units import PSI
from ifcseismic.project.categories import Catalogue
from ifcseismic.project.hardware import Hardware, SteelStandard
from ifcseismic.project.rules import Exemption, best_rule
from ifcseismic.project.services import Services
from ifcseismic.project.settings import Settings

_STATED = text("project file")
_WEAKEST_CONCRETE = Sourced(2500 * PSI, "assumed", text("the least for structural concrete"))
_THIN_SLAB = Sourced(0.15, "assumed", text("neither modelled nor stated"))
_THIN_WALL = Sourced(0.12, "assumed", text("neither modelled nor stated"))


@dataclass(frozen=True, eq=False)
class Site:
    code: AnyCode
    settings: Settings
    catalogue: Catalogue
    hardware: Hardware
    services: Services
    exemptions: tuple[Exemption, ...]  # the product's own, which come after the code's

    def exemption(self, subject: Subject) -> Exemption | None:
        return self.code.exemption(subject) or best_rule(
            self.exemptions, subject, self._traits | attachment(subject)
        )

    @cached_property
    def _traits(self) -> dict[str, str]:
        exempts_runs = any(rule.when.line for rule in self.code.mapping.exemptions.values())
        return {"exempts_runs": "yes" if exempts_runs else "no"}

    @cached_property
    def steel(self) -> SteelStandard:
        usual = "e090" if self.code.id.startswith("e030") else "nsr10"
        return self.hardware.steel[self.settings.anchorage.steel_standard or usual]

    @cached_property
    def concrete_strength(self) -> Sourced:
        strength = self.settings.concrete.strength
        return _WEAKEST_CONCRETE if strength is None else Sourced(strength, "authored", _STATED)

    @cached_property
    def ground_acceleration(self) -> Step | None:
        """None for a base-isolated building, whose floors do not feel it."""
        return None if self.settings.building.isolated else self.code.ground_acceleration()

    def slab(self, host: Host | None) -> Host:
        host = host or Host("concrete", note=text("The slab is assumed to be solid concrete."))
        stated = self.settings.concrete.slab_thickness
        default = _THIN_SLAB if stated is None else Sourced(stated, "authored", _STATED)
        return host if host.thickness else host._replace(thickness=default)

    def wall(self, host: Host | None) -> Host:
        note = text("The kind of wall is assumed; state it as Host.")
        host = host or Host(self.settings.anchorage.unknown_wall, note=note)
        return host if host.thickness else host._replace(thickness=_THIN_WALL)
