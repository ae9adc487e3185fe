"""Translatable text for code that imports no Django, and for text that is stored before it is shown."""

import re
from collections.abc import Callable
from typing import Any, Self

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from lims.core.former_messages import REWORDED

_PLACEHOLDER = re.compile(r"%%|%\((\w+)\)")


class Message(str):
    """An English sentence that remembers its template, so that a page can show it in the reader's language.

    Write the template as a literal, with named placeholders: ``Message("%(name)s is unknown.", name=name)``.
    A template without parameters is taken as it stands, so its percent signs are not doubled.

    A template that a release has stored is reworded or removed through `lims.core.former_messages`.
    """

    template: str
    params: dict[str, str]

    def __new__(cls, template: str, /, **params: object) -> Self:
        texts = {name: value if isinstance(value, str) else str(value) for name, value in params.items()}
        message = super().__new__(cls, template % texts if texts else template)
        message.template, message.params = template, texts
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, str]]:
        return (self.template,), self.params

    def translated(self, gettext: Callable[[str], str]) -> str:
        """The sentence in another language. Parameters that are messages are translated too.

        Args:
            gettext: Gives the translation of an English template.

        Returns:
            The translation, with the parameters filled in.

        Example:
            >>> from lims.core.messages import Message
            >>> chinese = {"%(name)s is unknown.": "%(name)s 未知。"}
            >>> Message("%(name)s is unknown.", name="x").translated(chinese.get)
            'x 未知。'
        """
        params = {name: translate(value, gettext) for name, value in self.params.items()}
        return gettext(self.template) % params if params else gettext(self.template)

    def to_json(self) -> dict[str, Any]:
        params = {name: value.to_json() if isinstance(value, Message) else value for name, value in self.params.items()}
        return {"template": self.template, "params": params}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        """Read what `to_json` of any release wrote. A sentence that was reworded since comes back in today's words.

        So compare stored messages only after reading them, never as JSON.
        """
        params = {}
        for name, value in stored["params"].items():
            params[name] = cls.from_json(value) if isinstance(value, dict) else value

        now = REWORDED.get(stored["template"])
        if now is None:
            return cls(stored["template"], **params)

        # A row may carry more values than its sentence shows, and a spare one must not stand in for a renamed one.
        shown = placeholders(stored["template"])
        renamed = {now.renamed.get(name, name): params[name] for name in shown}
        still_shown = {name: renamed[name] for name in placeholders(now.template)}
        return cls(now.template, **still_shown)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: type, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda value: value if isinstance(value, cls) else cls.from_json(value),
            serialization=core_schema.plain_serializer_function_ser_schema(cls.to_json),
        )


def placeholders(template: str) -> set[str]:
    """The names that a template asks for: ``{"count"}`` for ``"%(count)s notices"``."""
    return {name for name in _PLACEHOLDER.findall(template) if name}


def translate(text: str, gettext: Callable[[str], str]) -> str:
    """Translate a message. Any other text is somebody's own words and stays as it is."""
    return text.translated(gettext) if isinstance(text, Message) else text


def verbatim(text: str) -> Message:
    """Somebody's own words, where a message is expected."""
    return Message("%(text)s", text=text)


def excerpt(value: object) -> str:
    """What somebody typed, short enough and safe to quote in a message."""
    text = value if isinstance(value, str) else "…" if isinstance(value, list | dict | int) else str(value)
    return (text if len(text) <= 40 else text[:39] + "…").encode(errors="replace").decode()
