"""Makes a large export of a small one, by repeating its contents side by side on the same storeys."""

import math
import re
from pathlib import Path

from ifcseismic.ifc.source import text_of
from ifcseismic.ifc.step import guid

_STATEMENT = re.compile(r"#(\d+)\s*=\s*(\w+)\s*\(((?:[^;']++|'[^']*+')*);")
_REFERENCE = re.compile(r"'[^']*+'|#(\d+)")
_GLOBAL_ID = re.compile(r"^\s*'[\w$]{22}'")
_ONCE = re.compile(r"IFC(PROJECT|SITE|BUILDING|BUILDINGSTOREY|GEOMETRICREPRESENTATION\w+|OWNERHISTORY)")
_SPACING = 150.0  # m


def enlarged(model: Path, megabytes: float, folder: Path) -> Path:
    """An .ifc file in `folder`. A model that is large enough is only unpacked."""
    step = text_of(model).escaped.decode("ascii")
    statements = [(int(step_id), keyword, body) for step_id, keyword, body in _STATEMENT.findall(step)]
    once = {step_id for step_id, keyword, _ in statements if _ONCE.fullmatch(keyword)}
    stride = max(step_id for step_id, _, _ in statements) + 10
    spacing = _SPACING * (1000 if re.search(r"\.LENGTHUNIT\.\s*,\s*\.MILLI\.", step) else 1)
    copies = math.ceil(megabytes * 1e6 / len(step))
    lines = [line for n in range(1, copies) for line in _copy(statements, once, n * stride, n * spacing)]
    head, end, tail = step.rpartition("ENDSEC")
    path = folder / f"{model.stem}_x{copies}.ifc"
    path.write_text(head + "\n".join([*lines, end]) + tail, encoding="ascii")
    return path


def _copy(statements: list[tuple[int, str, str]], once: set[int], offset: int, shift: float) -> list[str]:
    def renumbered(match: re.Match[str]) -> str:
        return f"#{int(match[1]) + offset}" if match[1] and int(match[1]) not in once else match[0]

    point, axes, origin = offset - 3, offset - 2, offset - 1
    lines = [
        f"#{point}=IFCCARTESIANPOINT(({shift:.1f},0.,0.));",
        f"#{axes}=IFCAXIS2PLACEMENT3D(#{point},$,$);",
        f"#{origin}=IFCLOCALPLACEMENT($,#{axes});",
    ]
    for step_id, keyword, body in statements:
        copied = _REFERENCE.sub(renumbered, body)
        if step_id in once or (keyword.startswith("IFCREL") and copied == body):
            continue
        if keyword == "IFCLOCALPLACEMENT":
            copied = copied.replace("$", f"#{origin}")
        elif not keyword.startswith(("IFCPROPERTYSINGLE", "IFCQUANTITY")):
            copied = _GLOBAL_ID.sub(guid(f"{step_id + offset}"), copied)
        lines.append(f"#{step_id + offset}={keyword}({copied};")
    return lines
