"""Translatable text for code that imports no Django, and for text that is stored before it is shown."""

from collections.abc import Callable
from typing import Any, Self

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema


class Message(str):
    """An English sentence that remembers its template, so that a page can show it in the reader's language.

    Write the template as a literal, with named placeholders: ``Message("%(name)s is unknown.", name=name)``.
    A template without parameters is taken as it stands, so its percent signs are not doubled.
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
        """The sentence in the language of `gettext`. Parameters that are messages are translated too."""
        params = {name: translate(value, gettext) for name, value in self.params.items()}
        return gettext(self.template) % params if params else gettext(self.template)

    def to_json(self) -> dict[str, Any]:
        params = {name: value.to_json() if isinstance(value, Message) else value for name, value in self.params.items()}
        return {"template": self.template, "params": params}

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> Self:
        params = {name: cls.from_json(v) if isinstance(v, dict) else v for name, v in stored["params"].items()}
        return cls(stored["template"], **params)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: type, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        return core_schema.no_info_plain_validator_function(
            lambda value: value if isinstance(value, cls) else cls.from_json(value),
            serialization=core_schema.plain_serializer_function_ser_schema(cls.to_json),
        )


def translate(text: str, gettext: Callable[[str], str]) -> str:
    """Translate a message. Any other text is somebody's own words and stays as it is."""
    return text.translated(gettext) if isinstance(text, Message) else text


def verbatim(text: str) -> Message:
    """Somebody's own words, where a message is expected."""
    return Message("%(text)s", text=text)
