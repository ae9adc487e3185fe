"""What a write function raises when it will not do what was asked, and the one shape of a JSON error."""

from django.http import JsonResponse
from django.utils.translation import gettext

from lims.core.messages import Message, translate
from lims.core.text.labels import Text


class Refused(Exception):
    """The person may ask, but the state or the input does not allow it. `path` names the field at fault, if any."""

    status = 400

    def __init__(self, message: Text, path: str = "") -> None:
        super().__init__(message)
        self.message, self.path = message, path

    @property
    def text(self) -> str:
        """The message in the reader's language."""
        return translate(self.message, gettext) if isinstance(self.message, str) else str(self.message)


class StaleEdit(Refused):
    """The edit started from a version that is no longer the current one."""

    status = 409

    def __init__(self, message: Text = "") -> None:
        super().__init__(message or Message("Someone else changed this while you were editing. Nothing was saved."))


def error_response(message: str, *, status: int, path: str = "") -> JsonResponse:
    return JsonResponse({"errors": [{"path": path, "message": message}]}, status=status)
