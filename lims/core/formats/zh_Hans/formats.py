"""The same dates as in English."""

from lims.core.formats.en.formats import *  # noqa: F403
