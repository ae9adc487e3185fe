"""A logo, a seal and signatures for people and a laboratory that do not exist."""

import io
import math

from django.core.files.base import ContentFile
from PIL import Image, ImageDraw, ImageFont

RED, BLUE, INK = (200, 24, 30, 215), (27, 76, 140, 255), (20, 30, 80, 255)
FACES = ("NotoSerifCJK-Bold.ttc", "NotoSerifCJK-Regular.ttc", "Songti.ttc", "simsun.ttc")


def _font(size: int) -> ImageFont.FreeTypeFont | ImageFont.ImageFont:
    for face in FACES:
        try:
            return ImageFont.truetype(face, size)
        except OSError:
            continue
    return ImageFont.load_default(size)


def _png(image: Image.Image) -> ContentFile:
    content = io.BytesIO()
    image.save(content, "PNG")
    return ContentFile(content.getvalue(), name="picture.png")


def logo() -> ContentFile:
    image = Image.new("RGBA", (240, 240))
    draw = ImageDraw.Draw(image)
    draw.ellipse((6, 6, 234, 234), outline=BLUE, width=12)
    draw.text((120, 116), "示", font=_font(140), fill=BLUE, anchor="mm")
    return _png(image)


def seal(name: str) -> ContentFile:
    image = Image.new("RGBA", (400, 400))
    ImageDraw.Draw(image).ellipse((6, 6, 394, 394), outline=RED, width=9)
    font = _font(48)
    for index, character in enumerate(name):
        letter = Image.new("RGBA", image.size)
        ImageDraw.Draw(letter).text((200, 52), character, font=font, fill=RED, anchor="mm")
        image.alpha_composite(letter.rotate(108 - 216 * index / (len(name) - 1), Image.Resampling.BICUBIC))
    draw = ImageDraw.Draw(image)
    corners = [(24 if step % 2 else 62, step * math.pi / 5) for step in range(10)]
    draw.polygon([(200 + r * math.sin(angle), 195 - r * math.cos(angle)) for r, angle in corners], fill=RED)
    draw.text((200, 305), "校准专用章", font=_font(38), fill=RED, anchor="mm")
    return _png(image)


def signature(name: str) -> ContentFile:
    image = Image.new("RGBA", (300, 110))
    ImageDraw.Draw(image).text((140, 52), name, font=_font(72), fill=INK, anchor="mm")
    return _png(
        image.transform(image.size, Image.Transform.AFFINE, (1, 0.3, -24, 0.05, 1, -8), Image.Resampling.BICUBIC)
    )
