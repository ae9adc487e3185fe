"""Finding one example of every page that a person can reach by links."""

import re
from collections import Counter, deque
from urllib.parse import urljoin, urlsplit

import lxml.html
from django.urls import resolve

# A record's pages differ most, by procedure and state, so more of them are looked at.
SAMPLES, RECORD_SAMPLES = 2, 15
FILES = re.compile(r"\.\w{3,4}$|/(pdf|export|download|template)/?$|^/(api|static)/")


def shape_of(path):
    return resolve(path).view_name


def markup_of(document):
    return {(element.tag, name) for element in document.iter() for name in element.get("class", "").split() or [""]}


class Crawler:
    """Shared by several visitors, it gives each only the pages that show something new."""

    def __init__(self):
        self.shapes, self.markup = set(), set()

    def pages(self, page, *starts):
        waiting, queued, tried = deque(starts), set(starts), Counter()
        while waiting:
            address = waiting.popleft()
            shape = shape_of(urlsplit(address).path)
            tried[shape] += 1
            if tried[shape] > (RECORD_SAMPLES if shape == shape_of("/records/1/") else SAMPLES):
                continue
            answer = page.request.get(address)
            assert answer.ok, f"A link leads to {address}, which answers {answer.status}."
            if "text/html" not in answer.headers["content-type"]:
                continue
            document = lxml.html.fromstring(answer.text())
            for link in document.xpath("//a[not(@download or @hidden)]/@href"):
                target = urlsplit(urljoin(address, link))
                if not target.scheme and not FILES.search(target.path) and target.path not in queued:
                    queued.add(target.path)
                    waiting.append(target._replace(fragment="").geturl())
            markup, shape = markup_of(document), shape_of(urlsplit(answer.url).path)
            if shape not in self.shapes or not markup <= self.markup:
                self.shapes.add(shape)
                self.markup |= markup
                yield address
