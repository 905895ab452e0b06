"""A small SVG writer. Sizes are pixels, with y down."""

from collections.abc import Iterable
from html import escape

from ifcseismic.archives import legal
from ifcseismic.model.component import Point

INK, FAINT, GRID, PALE, ACCENT = "#1d2733", "#66717e", "#dde2e7", "#eef1f4", "#0b5cad"
HOST, HOST_DEPTH = "#cfd5db", 20  # a slab or wall that takes fasteners
_FONTS = "Segoe UI,Arial,Liberation Sans,Libertinus Serif,sans-serif"


def path_of(points: Iterable[Point], *, closed: bool = False) -> str:
    return "M" + " ".join(f"{x:.1f} {y:.1f}" for x, y in points) + "z" * closed


class Drawing:
    def __init__(self, width: float, height: float) -> None:
        self._size = round(width), round(height)
        self._parts: list[str] = []

    def path(
        self, data: str, stroke: str = INK, width: float = 1, fill: str = "none", dash: str = ""
    ) -> None:
        dashed = f' stroke-dasharray="{dash}"' if dash else ""
        if data:
            self._parts.append(
                f'<path d="{data}" stroke="{stroke}" stroke-width="{width}" fill="{fill}"{dashed}/>'
            )

    def line(self, *points: Point, stroke: str = INK, width: float = 1, dash: str = "") -> None:
        self.path(path_of(points), stroke, width, dash=dash)

    def box(self, left: float, top: float, right: float, bottom: float, fill: str, stroke: str = INK) -> None:
        corners = ((left, top), (right, top), (right, bottom), (left, bottom))
        self.path(path_of(corners, closed=True), stroke, fill=fill)

    def circle(self, x: float, y: float, radius: float, fill: str, stroke: str = "none") -> None:
        self._parts.append(
            f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}" fill="{fill}" stroke="{stroke}"/>'
        )

    def anchor(self, x: float, y: float, dx: int, dy: int) -> None:
        """From a face at (x, y) into its host."""
        self.line((x - 5 * dx, y - 5 * dy), (x + 15 * dx, y + 15 * dy), stroke=ACCENT, width=3)

    def marker(self, x: float, y: float, data: str, fill: str) -> None:
        self._parts.append(f'<path d="{data}" fill="{fill}" transform="translate({x:.1f} {y:.1f})"/>')

    def label(
        self,
        x: float,
        y: float,
        words: str,
        anchor: str = "middle",
        colour: str = INK,
        *,
        upright: bool = False,
    ) -> None:
        turn = f' transform="rotate(-90 {x:.1f} {y:.1f})"' if upright else ""
        said = escape(legal(words), quote=False)
        self._parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}"{turn}>{said}</text>'
        )

    def across(self, left: float, right: float, y: float, words: str) -> None:
        """A horizontal dimension."""
        ticks = "".join(f"M{x:.1f} {y - 5:.1f}v10m-3 -2l6 -6" for x in (left, right))
        self.path(path_of(((left, y), (right, y))) + ticks, FAINT)
        self.label((left + right) / 2, y - (4 if right - left > 7 * len(words) else 8), words)

    def upward(self, top: float, bottom: float, x: float, words: str) -> None:
        """A vertical dimension."""
        ticks = "".join(f"M{x - 5:.1f} {y:.1f}h10m-8 3l6 -6" for y in (top, bottom))
        self.path(path_of(((x, top), (x, bottom))) + ticks, FAINT)
        self.label(x - (4 if bottom - top > 7 * len(words) else 8), (top + bottom) / 2, words, upright=True)

    def svg(self) -> str:
        width, height = self._size
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" '
            f'height="{height}" font-family="{_FONTS}" font-size="12">{"".join(self._parts)}</svg>'
        )
