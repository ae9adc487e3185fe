"""Pictures as `data:` addresses, the only kind that a PDF may use."""

import base64
import functools
import io

import segno
from django.core.files.storage import default_storage
from PIL import Image, ImageOps

from lims.core.messages import Message
from lims.core.pdf.rendering import PdfError

# 360 dpi across a 42 mm seal, the largest picture.
LONGEST_SIDE = 600


@functools.lru_cache(maxsize=64)
def stored_image(name: str) -> str:
    """Stored files are never overwritten, so the name is a safe key."""
    try:
        with default_storage.open(name) as file:
            picture = ImageOps.exif_transpose(Image.open(file, formats=["PNG", "JPEG"]))
    except OSError as error:
        raise PdfError(Message("The stored picture %(name)s is missing or damaged.", name=name)) from error
    picture = picture.convert("RGBA" if picture.has_transparency_data else "RGB")
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    png = io.BytesIO()
    picture.save(png, "PNG")
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"


def qr_code(address: str) -> str:
    return segno.make_qr(address, error="m").svg_data_uri(border=0, scale=4)
