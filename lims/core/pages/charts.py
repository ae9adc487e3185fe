"""SVG charts that all look alike. Text becomes outlines, so a chart needs no font in a page or a PDF."""

import io
import threading
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

from django.http import HttpResponse

if TYPE_CHECKING:
    from matplotlib.axes import Axes

COLOURS = ["#1d5fa8", "#c2571a", "#2c7a4b", "#7a4fa3", "#a3324f", "#0f7f8c", "#86701a", "#55606e"]
LIMIT_COLOUR = "#b3261e"

_STYLE: dict[Any, Any] = {
    "font.family": "sans-serif",
    "font.size": 9,
    "text.parse_math": False,  # labels hold people's text
    "svg.hashsalt": "chart",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#8793a1",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#e4e8ed",
    "legend.frameon": False,
}
_CHINESE_FACES = ("Noto Sans CJK SC", "Noto Sans CJK JP", "PingFang SC", "Microsoft YaHei")
# Matplotlib's settings are global.
_drawing = threading.Lock()


def chart_svg(draw: Callable[["Axes"], object], *, size: tuple[float, float] = (8, 3.2)) -> bytes:
    """Call `draw` on fresh axes, `size` inches large."""
    import matplotlib  # takes a second
    from cycler import cycler
    from matplotlib.figure import Figure
    from matplotlib.font_manager import fontManager

    installed = set(fontManager.get_font_names())
    faces = [*[face for face in _CHINESE_FACES if face in installed][:1], "DejaVu Sans"]
    style: Any = _STYLE | {"font.family": faces, "axes.prop_cycle": cycler(color=COLOURS)}
    with _drawing, matplotlib.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=size, layout="constrained")
        draw(figure.add_subplot())
        svg = io.BytesIO()
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return svg.getvalue()


def chart_response(draw: Callable[["Axes"], object], *, size: tuple[float, float] = (8, 3.2)) -> HttpResponse:
    """For an <img>. The SVG styles itself inline, which the pages' own policy forbids."""
    policy = "default-src 'none'; style-src 'unsafe-inline'"
    headers = {"Content-Security-Policy": policy, "Cache-Control": "private, no-cache"}
    return HttpResponse(chart_svg(draw, size=size), content_type="image/svg+xml", headers=headers)
