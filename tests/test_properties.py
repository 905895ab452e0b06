"""Property sets in the forms that the IFC4 schema allows. Each expected value is the one the test wrote."""

import ifcopenshell
import pytest
from conftest import PROJECT, named

import ifcseismic
from sample_models.author import Author


class Model:
    def __init__(self, schema="IFC4"):
        self.author = Author(schema=schema)
        self.new = self.author.file.create_entity
        self.storey = [self.author.storey(f"Piso {n}", 4.0 * n) for n in range(2)][1]
        self.count = 0

    def element(self, name, ifc_class="IfcTank", size=(1, 1, 2), **options):
        self.count += 1
        return self.author.box(ifc_class, name, self.storey, (5 * self.count, 0, 0), size, **options)

    def rooted(self, ifc_class, **attributes):
        return self.new(ifc_class, ifcopenshell.guid.new(), **attributes)

    def give(self, owner, name, *members):
        definition = self.rooted("IfcPropertySet", Name=name, HasProperties=members)
        self.rooted(
            "IfcRelDefinesByProperties", RelatedObjects=[owner], RelatingPropertyDefinition=definition
        )

    def typed(self, element, ifc_class, **attributes):
        kind = self.rooted(ifc_class, Name="T1", **attributes)
        self.rooted("IfcRelDefinesByType", RelatedObjects=[element], RelatingType=kind)
        return kind

    def single(self, name, measure, value, unit=None):
        return self.new("IfcPropertySingleValue", name, None, self.new(measure, value), unit)

    def weight(self, name, kilograms):
        return self.single(name, "IfcMassMeasure", kilograms, self.new("IfcSIUnit", None, *KILOGRAM))


KILOGRAM, TONNE = ("MASSUNIT", "KILO", "GRAM"), ("MASSUNIT", "MEGA", "GRAM")


def three_tonnes(model):
    new, tank, give, weight = model.new, model.element, model.give, model.weight
    tonne, three = new("IfcSIUnit", None, *TONNE), [new("IfcMassMeasure", 3.0)]
    derived = new("IfcDerivedUnit", [new("IfcDerivedUnitElement", tonne, 1)], "USERDEFINED", "t")
    choices = new("IfcPropertyEnumeration", "Masses", three, tonne)
    give(tank("plain number"), "Seismic_Input", model.single("Mass", "IfcReal", 3.0, tonne))
    give(tank("derived unit"), "Seismic_Input", model.single("Mass", "IfcMassMeasure", 3.0, derived))
    give(tank("enumerated"), "Seismic_Input", new("IfcPropertyEnumeratedValue", "Mass", None, three, choices))
    give(tank("list of one"), "Seismic_Input", new("IfcPropertyListValue", "Mass", None, three, tonne))
    give(twice := tank("two sets"), "Maker", weight("Weight", 3000.0))
    give(twice, "Other", weight("Weight", 1500.0))
    give(model.typed(tank("type's"), "IfcTankType"), "Pset_TankTypeCommon", weight("OperatingWeight", 3000.0))
    give(model.typed(blank := tank("zero over the type's"), "IfcTankType"), "A", weight("Weight", 3000.0))
    give(blank, "B", weight("Weight", 0.0))
    quantity = new("IfcQuantityWeight", "Weight", None, tonne, 3.0)
    quantities = model.rooted("IfcElementQuantity", Name="Qto", Quantities=[quantity])
    model.rooted(
        "IfcRelDefinesByProperties", RelatedObjects=[tank("quantity")], RelatingPropertyDefinition=quantities
    )


def others(model):
    new, give = model.new, model.give
    bounds = [new("IfcMassMeasure", value) for value in (3000.0, 500.0)]
    give(model.element("bounded"), "Seismic_Input", new("IfcPropertyBoundedValue", "Mass", None, *bounds))
    give(model.element("list of two"), "Seismic_Input", new("IfcPropertyListValue", "Mass", None, bounds))
    wall = model.element("W1", "IfcWall", (4, 0.15, 3), material="Ladrillo")
    give(wall, "Pset_WallCommon", model.single("LoadBearing", "IfcBoolean", False))
    give(wall, "Vendor", model.single("LoadBearing", "IfcBoolean", True))
    flags = [
        model.single(*flag)
        for flag in (("LoadBearing", "IfcBoolean", False), ("IsExternal", "IfcBoolean", True))
    ]
    give(model.element("P1", "IfcPlate", (3, 0.15, 3)), "Pset_PlateCommon", *flags)
    proxy = model.element("X1", "IfcBuildingElementProxy")
    model.typed(proxy, "IfcBuildingElementProxyType", PredefinedType="USERDEFINED", ElementType="Boiler")
    covering = model.element("X2", "IfcCovering", (4, 4, 0.03))
    covering.PredefinedType = "FLOORING"
    model.typed(covering, "IfcCoveringType", PredefinedType="CEILING")


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    project = tmp_path_factory.mktemp("project") / "project.toml"
    project.write_text(PROJECT, "utf-8")
    model, old = Model(), Model("IFC2X3")
    three_tonnes(model)
    others(model)
    old.element("X3", "IfcElectricDistributionPoint", (2, 0.6, 2.2)).DistributionPointFunction = "SWITCHBOARD"
    return ifcseismic.check([model.author.file, old.author.file], project)


@pytest.mark.parametrize(
    "name",
    [
        "plain number",
        "derived unit",
        "enumerated",
        "list of one",
        "two sets",
        "type's",
        "zero over the type's",
        "quantity",
    ],
)
def test_three_tonnes_are_read_as_3000_kg(results, name):
    mass = named(results, name)["mass"]
    assert (mass["value"], mass["source"]) == (pytest.approx(3000), "authored")


@pytest.mark.parametrize("name", ["bounded", "list of two"])
def test_a_stated_fact_that_is_no_single_value_is_refused(results, name):
    row = named(results, name)
    assert (row["status"], row["reason"][:12]) == ("not_checked", "Correct Mass")


def test_the_standard_set_outranks_a_later_one(results):
    assert named(results, "W1")["category"] == "partition.masonry"


def test_an_external_plate_that_bears_no_load_is_left_out_with_a_doubt(results):
    assert any("P1" in warning and "cladding" in warning for warning in results["warnings"])


@pytest.mark.parametrize(
    ("name", "kind"), [("X1", "mechanical.boiler"), ("X2", "ceiling."), ("X3", "electrical.switchgear")]
)
def test_the_attributes_that_tell_a_kind(results, name, kind):
    assert named(results, name)["category"].startswith(kind)
