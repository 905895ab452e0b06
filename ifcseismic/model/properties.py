"""The exporters' properties that a check reads. No other is taken from a file, which saves much time."""

import re
from functools import lru_cache

LOAD_BEARING, EXTERNAL, ABOVE_GROUND = "LoadBearing", "IsExternal", "AboveGround"
FAMILY = ("Family Name", "Nombre de familia", "Family", "Familia", "Familie")
LABELS = ("OmniClass Title", "Título OmniClass", "Assembly Description", "Category", "Categoría", "Kategorie")
SYSTEMS = (
    "System Type", "System Name", "System Classification", "Tipo de sistema", "Nombre de sistema",
    "Clasificación de sistema", "Systemtyp", "Systemname", "Systemklassifizierung",
)  # fmt: skip
WEIGHT_UNITS = ("Unidad de Peso del Objeto", "Gewichteinheit", "Object Weight Unit", "Weight Unit")
WEIGHT_WORDS = "weight mass peso masa Gewicht Masse Gesamtgewicht Betriebsgewicht Leergewicht"

_NAMED = frozenset((LOAD_BEARING, EXTERNAL, ABOVE_GROUND, *FAMILY, *LABELS, *SYSTEMS, *WEIGHT_UNITS))
_WEIGHT = re.compile(WEIGHT_WORDS.replace(" ", "|"), re.IGNORECASE)


@lru_cache(maxsize=1 << 14)
def is_read(name: object) -> bool:
    return isinstance(name, str) and (name in _NAMED or _WEIGHT.search(name) is not None)
