"""Stored files: checked by content on the way in, served only by views that have checked who is asking."""

import re
import warnings
from pathlib import PurePath
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db.models.fields.files import FieldFile
from django.http import FileResponse, Http404
from django.utils.translation import gettext as _
from PIL import Image, ImageFile

MEGABYTE = 1024 * 1024
MAX_IMAGE_BYTES = 5 * MEGABYTE
MAX_IMAGE_PIXELS = 16_000_000
MAX_SCAN_BYTES = 30 * MEGABYTE
MAX_SCAN_PIXELS = 80_000_000

# Only what a browser shows without running anything in it is ever served inline.
_VIEWABLE = {".pdf": "application/pdf", ".png": "image/png", ".jpg": "image/jpeg"}


def safe_file_name(name: str) -> str:
    """The name without whatever a header or a file system would read as more than a name."""
    cleaned = re.sub(r"[^\w .()（）+-]+", "_", name).strip(" .") or "file"
    path = PurePath(cleaned)
    return path.stem[:100] + path.suffix[:20]


def serve_file(file: FieldFile | str, name: str, *, inline: bool = False) -> FileResponse:
    """Send a stored file as `name`. Fetch its row through `visible_to` first: nothing else serves the file store."""
    stored = file if isinstance(file, str) else file.name
    if not stored or not default_storage.exists(stored):
        raise Http404
    content_type = _VIEWABLE.get(PurePath(stored).suffix)
    response = FileResponse(
        default_storage.open(stored),
        as_attachment=not (inline and content_type),
        filename=safe_file_name(name),
        content_type=content_type or "application/octet-stream",
    )
    # The pages' policy would stop the browser's own PDF viewer.
    response["Content-Security-Policy"] = "frame-ancestors 'self'"
    return response


class UploadInput(forms.ClearableFileInput):
    """Shows the stored file through the view at `url`, since the file store has no addresses of its own."""

    template_name = "pages/core/upload.html"
    url = ""

    def is_initial(self, value: Any) -> bool:
        return isinstance(value, FieldFile) and bool(value)

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        return {**super().get_context(name, value, attrs), "url": self.url}


class ImageUploadField(forms.FileField):
    """A PNG or JPEG picture, whatever its name says. It is stored under the extension that its content calls for."""

    widget = UploadInput
    accept = "image/png,image/jpeg"
    max_bytes, max_pixels = MAX_IMAGE_BYTES, MAX_IMAGE_PIXELS

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"accept": self.accept}

    def to_python(self, data: Any) -> Any:
        upload = super().to_python(data)
        if upload is not None:
            if upload.size > self.max_bytes:
                raise ValidationError(_("The file is larger than %(size)s MB.") % {"size": self.max_bytes // MEGABYTE})
            upload.name = "upload" + self.extension(upload)  # type: ignore[arg-type]
            upload.seek(0)
        return upload

    def extension(self, upload: UploadedFile) -> str:
        too_large = ValidationError(
            _("The picture has more than %(count)s million pixels.") % {"count": self.max_pixels // 1_000_000}
        )
        # Importing WeasyPrint turns this on for the whole process.
        ImageFile.LOAD_TRUNCATED_IMAGES = False
        try:
            with warnings.catch_warnings(action="ignore"):
                picture = Image.open(upload, formats=["PNG", "JPEG"])
                if picture.width * picture.height > self.max_pixels:
                    raise too_large
                picture.load()
        except Image.DecompressionBombError as error:
            raise too_large from error
        except (OSError, SyntaxError, ValueError) as error:
            raise ValidationError(self.wrong_kind()) from error
        return ".png" if picture.format == "PNG" else ".jpg"

    def wrong_kind(self) -> str:
        return _("This is not a PNG or JPEG picture, or it is damaged.")


class ScanUploadField(ImageUploadField):
    """A scanned document: a PDF or a picture."""

    accept = "application/pdf,image/png,image/jpeg"
    max_bytes, max_pixels = MAX_SCAN_BYTES, MAX_SCAN_PIXELS

    def extension(self, upload: UploadedFile) -> str:
        is_pdf = upload.read(5) == b"%PDF-" and b"%%EOF" in upload.read()
        upload.seek(0)
        return ".pdf" if is_pdf else super().extension(upload)

    def wrong_kind(self) -> str:
        return _("This is not a PDF, PNG or JPEG file, or it is damaged.")
