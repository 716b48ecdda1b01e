"""Taking values from XML whatever its namespaces, which change from one version of a format to the next."""

import re
from xml.etree.ElementTree import Element

_ROOT = re.compile(
    r"(?:<\?[^>]*>\s*|<!--(?:(?!-->).)*-->\s*|<!(?!--)[^>]*>\s*|\]>\s*)*<(?:[\w.-]+:)?([\w.-]+)", re.DOTALL
)


def root_name(head: str) -> str | None:
    """The name of the first element, if a text begins as XML does."""
    found = _ROOT.match(head)
    return found[1] if found else None


def without_namespaces(root: Element) -> Element:
    """The same tree, with bare names for its elements and attributes."""
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
    return root


def text_of(element: Element | None) -> str:
    """All the text within an element, with single spaces."""
    return "" if element is None else " ".join("".join(element.itertext()).split())
