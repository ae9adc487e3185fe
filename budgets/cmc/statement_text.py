"""A CMC's statement where there is no markup."""

from lims.core.messages import Message
from lims.core.text.symbols import as_text

_RAISED = str.maketrans("−0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def plain_text(statement: str) -> str:
    """Without markup, a power of ten needs raised digits."""
    if not isinstance(statement, Message):
        return statement
    params = {
        name: text.translate(_RAISED) if name == "power" else plain_text(text)
        for name, text in statement.params.items()
    }
    return as_text(Message(statement.template, **params))
