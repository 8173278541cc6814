"""Reading the HTML that the report writes."""

import re
from html.parser import HTMLParser


def elements(html):
    """Each tag, with its attributes."""
    found, parser = [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: found.append((tag, dict(attributes)))
    parser.feed(html)
    return found


def words(text):
    """What a reader sees of a page or a summary, on one line and with plain minus signs."""
    if text.startswith("<!DOCTYPE"):
        pieces, parser = [], HTMLParser()
        parser.handle_data = pieces.append
        parser.feed(text.partition("<body>")[2])
        text = " ".join(pieces)
    return " ".join(text.split()).replace("−", "-")


def assert_self_contained(html, images):
    found = elements(html)
    assert not {"script", "link", "iframe", "b"} & {tag for tag, _ in found}
    shown = [attributes for tag, attributes in found if tag == "img"]
    assert len(shown) == images
    assert all(image["src"].startswith("data:image/png") and image["alt"] for image in shown)
    assert not re.search(r"\b(nan|None|inf)\b", words(html))
