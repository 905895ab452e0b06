"""What every code asks of a component: its mass, the height of its supports, and whether it is flexible."""

from dataclasses import replace

from ifcseismic.model.component import Subject
from ifcseismic.model.terms import PI, Sourced, Step, Term, given, measured, sqrt
from ifcseismic.model.text import text

RIGID_PERIOD = 0.06


def total_mass(mass: Sourced, carried: float) -> Term:
    own = given("m", mass, "mass")
    return own + measured("mc", carried, "mass", text("what rests on it")) if carried else own


def attachment(subject: Subject) -> dict[str, str]:
    """The trait that exemptions ask about. Attachment is presumed unless the user denies it."""
    return {"attached": "no" if subject.unattached else "yes"}


def support_heights(z: Sourced, z_top: float) -> tuple[Step, Step, Step]:
    """Foot, top and mean, for a component held at two levels."""
    foot = given("z_foot", z, "length")
    top = measured("z_top", z_top, "length", text("height of the upper support"))
    return foot, top, ((foot + top) / 2).named("z", "length", note=text("mean of its supports"))


def component_period(subject: Subject) -> Step | None:
    if subject.period is not None:
        return given("Tp", subject.period, "time")
    if subject.stiffness is None or subject.mass is None:
        return None
    mass, stiffness = total_mass(subject.mass, subject.carried), given("Kp", subject.stiffness, "stiffness")
    return (2 * PI * sqrt(mass / stiffness)).named("Tp", "time")


def with_flexibility(subject: Subject, period: Step | None) -> Subject:
    """A known period decides. Without one, isolators, a free-topped wall and the unknown are flexible too."""
    if period is not None:
        flexible = period.value > RIGID_PERIOD
    else:
        cantilever = subject.family == "wall" and subject.mounting == "floor" and subject.z_top is None
        flexible = (
            subject.flexible or cantilever or subject.mounting == "isolators" or subject.family == "unknown"
        )
    return subject if flexible == subject.flexible else replace(subject, flexible=flexible)
