"""Hatch's build hook: a wheel carries compiled translations, so that installing needs no gettext."""

import runpy
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileTranslations(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        runpy.run_path(str(Path(self.root) / "lims" / "translations.py"))["compile_catalogues"](force=True)
