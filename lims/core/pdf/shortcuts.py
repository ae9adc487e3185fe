"""Spares WeasyPrint work that it would repeat. A test checks that the pages come out the same to the pixel.

Each function stands in for one of its internals. `patches` puts them in place, and alone imports this module.
"""

import copy
from typing import Any

import pydyf
from pydyf import _to_bytes
from weasyprint import draw
from weasyprint.css import INHERITED, INITIAL_NOT_COMPUTED, INITIAL_VALUES, PHYSICAL_FUNCTIONS, ComputedStyle
from weasyprint.images import RasterImage
from weasyprint.text.line_break import split_first_line, strut

PICTURES_KEPT = 16

_encode_picture = RasterImage.get_x_object
_compute_property = ComputedStyle.__missing__
_draw_text = draw.draw_text
_pictures: dict[tuple[str, bool, float], Any] = {}


def kept_picture(image: Any, interpolate: bool, ratio: float) -> Any:
    """The seal and the signatures are the same in every document. An image's id is the hash of its `data:` address."""
    key = image.id, interpolate, ratio
    picture = _pictures.pop(key, None) or _copy(_encode_picture(image, interpolate, ratio))
    _pictures[key] = picture
    if len(_pictures) > PICTURES_KEPT:
        del _pictures[next(iter(_pictures))]
    return _copy(picture)


def _copy(picture: Any) -> Any:
    """A document numbers the objects that it is given, and so needs its own."""
    extra = {name: _copy(value) if name == "SMask" else value for name, value in picture.extra.items()}
    return pydyf.Stream([_to_bytes(part) for part in picture.stream], pydyf.Dictionary(extra))


# Properties that are simply inherited, or simply initial, wherever no rule sets them.
_PLAIN = {
    name
    for name in INITIAL_VALUES
    if name not in ("page", "position", "float", "display") and not name.startswith("text_decoration_")
} - (INITIAL_NOT_COMPUTED - INHERITED)
# The logical property, such as margin-inline-start, that could set each in text that runs left to right.
_LOGICAL = {name: logical(block="ttb", inline="ltr") for name, logical in PHYSICAL_FUNCTIONS.items()}


def plain_property(style: Any, name: str) -> Any:
    """Most properties of most elements are set by no rule, and WeasyPrint takes the long way to find that out."""
    cascaded, parent = style.cascaded, style.parent_style
    if name not in _PLAIN or name in cascaded or parent is None:
        return _compute_property(style, name)
    if name in _LOGICAL and (_LOGICAL[name] in cascaded or style["direction"] != "ltr"):
        return _compute_property(style, name)
    value = style[name] = parent[name] if name in INHERITED else INITIAL_VALUES[name]
    return value


def kept_strut(style: Any) -> Any:
    """A line's height and baseline. Like elements share one style object, which lasts for one document."""
    if not hasattr(style, "known_strut"):
        style.known_strut = strut(style)
    return style.known_strut


def kept_first_line(text: str, style: Any, context: Any, *room: Any, **options: Any) -> Any:
    """Tables repeat their headings and most of their figures. Drawing, which finds missing glyphs, is not spared."""
    known, key = vars(style).setdefault("known_lines", {}), (text, *room, *options.items())
    if key not in known:
        known[key] = split_first_line(text, style, context, *room, **options)
    layout, *measures = known[key]
    return copy.copy(layout), *measures


def draw_shaped_text(page: Any, box: Any, offset: float, overflow: str, ellipsis: Any) -> None:
    """Pango would shape a text again each time that it is drawn. Only an ellipsis changes a layout while drawing."""
    if overflow == "clip" and ellipsis == "none":
        layout = box.pango_layout
        known, key = vars(box.style).setdefault("known_layouts", {}), (layout.text, layout.justification_spacing)
        if key not in known:
            known[key] = shaped = copy.copy(layout)
            shaped.reactivate(box.style)
            shaped.reactivate = shaped.deactivate = lambda *_: None
        box.pango_layout = known[key]
    _draw_text(page, box, offset, overflow, ellipsis)
