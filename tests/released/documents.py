"""A printed document and a DCC as lines of text, which can be compared and read in a failure."""

import re

from lxml import etree, html

# Whitespace beside these prints nothing. Anywhere else a run of it prints as one space.
BLOCKS = {
    *("html", "head", "title", "body", "section", "header", "footer", "div", "p", "br", "hr", "figure", "figcaption"),
    *("h1", "h2", "h3", "h4", "h5", "h6", "ul", "ol", "li", "dl", "dt", "dd", "table", "caption", "thead", "tbody"),
    "tfoot",
}
SCRIPTS = {"sup": "^", "sub": "_"}


def printed_lines(source):
    """A line for each paragraph and each row of a table. Cells are parted by `|`, and a cell's lines by `/`."""
    return _lines(_text_of(html.document_fromstring(source)))


def _lines(text):
    lines = []
    for line in text.split("\n"):
        if tidy := re.sub(" +", " ", line).strip(" "):
            lines.append(tidy)
    return lines


def _text_of(element):
    if not isinstance(element.tag, str) or element.tag == "style":
        return ""
    if element.tag == "img":
        return "[picture]"
    if element.tag == "tr":
        cells = [" / ".join(_lines(_text_of(cell))) for cell in element.iterchildren("th", "td")]
        return "\n" + " | ".join(cells) + "\n"

    text = _spaced(element.text)
    for child in element:
        text += _text_of(child) + _spaced(child.tail)
    if element.tag in SCRIPTS:
        return f"{SCRIPTS[element.tag]}{{{text}}}"
    # The stylesheet puts the English on a line below the Chinese.
    if element.tag in BLOCKS or "below" in element.get("class", "").split():
        return f"\n{text}\n"
    return text


def _spaced(text):
    return re.sub(r"[ \t\r\n]+", " ", text or "")


def dcc_lines(source):
    """A line for each value, named by its element and by the `refType` of what holds it."""
    lines = []
    for element in etree.fromstring(source).iter("{*}*"):
        name = etree.QName(element).localname
        # The version of the software is meant to change.
        if len(element) or name == "release":
            continue
        meanings = element.xpath("ancestor-or-self::*/@refType")
        parent = etree.QName(element.getparent()).localname
        lines.append(" ".join([*meanings, f"{parent}.{name}:", element.text or ""]))
    return lines
