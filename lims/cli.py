"""The `lims` command: Django's management commands, with this project's settings."""

import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line

from lims import datadir
from lims.translations import compile_catalogues


def main() -> None:
    arguments = sys.argv[1:]
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "lims.settings")
    # The settings are read before any command sees its options.
    if arguments[:1] == ["serve"] and "--demo" in arguments and not os.environ.get("LIMS_DATA_DIR"):
        os.environ["LIMS_DATA_DIR"] = str(datadir.default_folder("demo-data"))
    compile_catalogues()
    try:
        execute_from_command_line(["lims", *arguments])
    except ImproperlyConfigured as error:
        sys.exit(str(error))
