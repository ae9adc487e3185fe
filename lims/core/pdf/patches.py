"""Every patch of WeasyPrint, and the guard that leaves any other WeasyPrint alone.

The patches only save time and bytes. They reach into its internals, so they are applied all or none: only to the
releases that they were written for, and only if every name is there. Before changing `RELEASES`, read each patched
function in the new release, and run tests/certificates/issuing/test_shortcuts.py.
"""

import functools
import logging
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from importlib import metadata
from typing import Any, NamedTuple

logger = logging.getLogger(__name__)

RELEASES = {"weasyprint": "70.0", "pydyf": "0.13.0"}


class Patch(NamedTuple):
    owner: Any  # a module or a class of WeasyPrint's
    name: str
    replacement: Any


def _patches_of_a_render() -> list[Patch]:
    # Imported here, because WeasyPrint takes a second to load and another release may lack any of these.
    from weasyprint import css, draw, images
    from weasyprint.layout import inline
    from weasyprint.pdf import stream

    from lims.core.pdf import shortcuts

    return [
        Patch(stream, "Font", _compact_font),
        Patch(images.RasterImage, "get_x_object", shortcuts.kept_picture),
        Patch(css.ComputedStyle, "__missing__", shortcuts.plain_property),
        Patch(inline, "strut", shortcuts.kept_strut),
        Patch(inline, "split_first_line", shortcuts.kept_first_line),
        Patch(draw, "draw_text", shortcuts.draw_shaped_text),
    ]


def _patch_of_a_new_font() -> Patch:
    """Keeps a new font from copying its whole file. `CompactFont` makes the copy if it turns out to be needed."""
    from weasyprint.pdf import fonts

    return Patch(fonts, "get_hb_object_data", lambda face: b"")


def _compact_font(*arguments: Any) -> Any:
    from lims.core.pdf.compact_fonts import CompactFont

    with _applied(_patch_of_a_new_font()):
        return CompactFont(*arguments)


def _finisher() -> Callable[[Any, Any], None]:
    from lims.core.pdf.compact_fonts import declare_compact_fonts

    return declare_compact_fonts


def other_releases() -> list[str]:
    """A sentence for each package whose release the patches were not written for. It imports neither."""
    found = []
    for package, expected in RELEASES.items():
        try:
            installed = metadata.version(package)
        except metadata.PackageNotFoundError:
            installed = "unknown"
        if installed != expected:
            found.append(f"The release of {package} is {installed}, not {expected}.")
    return found


def missing_names() -> list[str]:
    """A sentence for each name that the patches replace or use, and that this WeasyPrint lacks."""
    try:
        patches = [*_patches_of_a_render(), _patch_of_a_new_font()]
        _finisher()
    except (ImportError, AttributeError) as error:
        return [f"WeasyPrint lacks something that is patched: {error}."]
    missing = [patch for patch in patches if not hasattr(patch.owner, patch.name)]
    return [f"WeasyPrint lacks {patch.owner.__name__}.{patch.name}." for patch in missing]


@functools.cache
def obstacles() -> list[str]:
    """Why this process patches nothing; empty if it may patch. The log says so once."""
    found = other_releases() or missing_names()
    for reason in found:
        logger.warning("%s PDFs are made without the shortcuts through WeasyPrint.", reason)
    return found


@contextmanager
def taken() -> Iterator[Callable[[Any, Any], None] | None]:
    """For one render at a time. Gives the `finisher` that it must pass to `write_pdf`."""
    if obstacles():
        yield None
        return
    with ExitStack() as undoing:
        for patch in _patches_of_a_render():
            undoing.enter_context(_applied(patch))
        yield _finisher()


@contextmanager
def _applied(patch: Patch) -> Iterator[None]:
    original = getattr(patch.owner, patch.name)
    setattr(patch.owner, patch.name, patch.replacement)
    try:
        yield
    finally:
        setattr(patch.owner, patch.name, original)
