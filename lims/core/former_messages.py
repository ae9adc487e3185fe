"""Sentences that a release stored and that the source no longer has.

A stored `Message` is known by its English template, which is also the key of its translation. So a released
template that leaves the source is listed here, and `python -m tools.translations` fails until it is. The rows never
change, since many are hashed: `Message.from_json` looks here as it reads them.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Now:
    """The present wording of a former template. It may leave placeholders out, but cannot ask for new ones.

    Example::

        "%(name)s is unknown.": Now("Nothing is called %(symbol)s.", renamed={"name": "symbol"})
    """

    template: str
    # The present name of each placeholder that had another.
    renamed: Mapping[str, str] = field(default_factory=dict)


# The same statement in other words. An old row shows the present sentence, and is equal to a fresh one.
REWORDED: dict[str, Now] = {}

# Nothing says this any more, or what replaced it needs values that old rows lack. An old row shows its own sentence,
# so the translation stays in its catalogue.
RETIRED: list[str] = [
    "Corrected values: %(count)s.",
    "It amends an issued certificate.",
    "It was returned before.",
]
