"""The system checks for what PDFs need from the operating system and from WeasyPrint."""

import shutil
import subprocess
from ctypes.util import find_library
from typing import Any

from django.core import checks

from lims.core.pdf import patches

# Font and Debian's package. Noto's CJK fonts have no italics, which quantity symbols need.
FONTS = (
    ("Noto Serif CJK SC", "fonts-noto-cjk"),
    ("Noto Sans CJK SC", "fonts-noto-cjk"),
    ("Liberation Serif", "fonts-liberation"),
)
# Library, Debian's package, and what happens without it.
LIBRARIES = (
    ("pango-1.0", "libpango-1.0-0", "no PDF can be made"),
    ("pangoft2-1.0", "libpangoft2-1.0-0", "no PDF can be made"),
    ("harfbuzz-subset", "libharfbuzz-subset0", "each PDF takes some thirty times longer"),
)


@checks.register("pdf")
def check_pdf_requirements(**_: Any) -> list[checks.CheckMessage]:
    """Warnings and not errors, because a laboratory must still be able to reach and back up its data."""
    missing = [
        (f"The library {library} is missing, so {consequence}.", package, "lims.W001")
        for library, package, consequence in LIBRARIES
        if not find_library(library)
    ]
    families = _font_families()
    missing += [
        (f"The font {font} is missing, and certificates are set in it.", f"fontconfig {package}", "lims.W002")
        for font, package in FONTS
        if font not in families
    ]
    return [
        checks.Warning(problem, hint=f"On Debian and Ubuntu: apt-get install {package}", id=code)
        for problem, package, code in missing
    ]


@checks.register("pdf")
def check_pdf_releases(**_: Any) -> list[checks.CheckMessage]:
    return [_unpatched(reason) for reason in patches.other_releases()]


@checks.register("pdf", deploy=True)
def check_patched_names(**_: Any) -> list[checks.CheckMessage]:
    """Only for `check --deploy`, because it imports WeasyPrint, for which other commands should not wait."""
    if patches.other_releases():
        return []  # `check_pdf_releases` has said so.
    try:
        return [_unpatched(reason) for reason in patches.missing_names()]
    except OSError:
        return []  # A system library is missing, which `check_pdf_requirements` names.


def _unpatched(reason: str) -> checks.Warning:
    problem = f"{reason} PDFs are made without the shortcuts through WeasyPrint, and are slower and larger."
    pins = " ".join(f"{name}=={release}" for name, release in patches.RELEASES.items())
    return checks.Warning(problem, hint=f"pip install --force-reinstall --no-deps {pins}", id="lims.W003")


def _font_families() -> str:
    if not shutil.which("fc-list"):
        return ""
    return subprocess.run(["fc-list", ":", "family"], capture_output=True, errors="replace").stdout
