"""A question's value on the index is that of its SPARQL."""

import json

import pyoxigraph as ox
import pytest
from random_forms import asked_of, comparable, random_world
from support import PREFIXES, world

import sed
from sed.logic import forms
from sed.logic.evaluation import Evaluator, NoFact
from sed.logic.solving import as_json
from sed.logic.sparql import sparql_for
from sed.scenario import context_of
from sed.world.terms import Literal


def holding(text):
    store = ox.Store()
    store.load(text, ox.RdfFormat.TURTLE)
    return store


def found_by(query, store, like):
    """A query's rows, in the shape of what was found."""

    def cell(node):
        is_literal = isinstance(node, ox.Literal)
        return (
            as_json(Literal(node.value, node.datatype.value, node.language or ""))
            if is_literal
            else node and node.value
        )

    rows = [tuple(map(cell, row)) for row in store.query(query)]
    if isinstance(like, bool) or (like is None and not rows):
        return rows[0][0] if rows else None
    return tuple(row if len(row) > 1 else row[0] for row in rows)


def groups_in(rows):
    return list(dict.fromkeys(row[0] if isinstance(row, tuple) else row for row in rows))


def lacks_a_premise(form, evaluator):
    """Whether it rests on a superlative or a standard that has no value. A query takes that to fit nothing."""
    parts = [each for value in vars(form).values() for each in (value if type(value) is tuple else [value])]
    try:
        if isinstance(form, forms.Extreme):
            evaluator.things(form)
        if isinstance(form, forms.Valued) and not evaluator.values(form.standard):
            return True
    except NoFact:
        return True
    return any(lacks_a_premise(each, evaluator) for each in parts if isinstance(each, forms.Form))


@pytest.mark.parametrize("seed", range(30))
def test_each_form_has_the_value_of_its_sparql(seed):
    turtle = random_world(seed)
    scenario, store = sed.load(turtle=turtle), holding(turtle)
    facts = context_of(scenario).world
    for form, found in asked_of(scenario, seed, 25):
        if found is not None or not lacks_a_premise(form, Evaluator(facts)):
            query = sparql_for(form, facts)
            rows = found_by(query, store, found)
            assert comparable(rows) == comparable(found), query
            if isinstance(form, forms.Sorted | forms.First):
                assert groups_in(rows) == groups_in(found), query


def test_the_random_forms_are_of_every_kind():
    asked = asked_of(sed.load(turtle=random_world(0)), 0, 500)
    made = {type(part) for form, _ in asked for part in forms.parts_in(form) if isinstance(part, forms.Form)}
    assert made == set(forms.nodes_of(forms.Form)) - {
        *forms.nodes_of(forms.Act),
        *forms.nodes_of(forms.Statement),
        # These are about what was told, which no store has.
        *(forms.Variable, forms.Onset, forms.ThingsThen, forms.ValuesThen, forms.TruthThen),
        *(node for node in forms.nodes_of(forms.Form) if node.__module__ == forms.scenes.__name__),
    }
    for operators in (forms.Comparator, forms.Aggregation, forms.Operation, forms.TextMatch, forms.DateField):
        assert {part for form, _ in asked for part in forms.parts_in(form) if type(part) is operators} == set(operators)


def test_each_part_of_a_node_has_a_type_that_a_search_can_fill():
    parts = [part for node in forms.nodes_of(forms.Form) for part in forms.signature(node)]
    assert [
        part for part in parts if part.type is forms.Form or (part.name.startswith("operat") and part.type is str)
    ] == []
    assert forms.signature(forms.AllOf) == (forms.PartType("tests", forms.Condition, is_many=True),)
    assert forms.signature(forms.Linked)[1] == forms.PartType("to", forms.ThingsForm, is_optional=True)


@pytest.mark.parametrize(
    "question",
    [
        "How many yachts are there?",
        "Which yacht is the longest?",
        "What is the length of each yacht?",
        "What is the average length of the yachts?",
        "Which yachts are longer than 10 metres?",
        "Is Halcyon longer than Petrel?",
        "How long is Petrel in feet?",
        "A grand yacht is a yacht that is longer than 10 metres. How many grand yachts are there?",
    ],
)
def test_a_question_gives_its_query(question):
    harbour = sed.load(scenario="harbour")
    result, store = harbour.interpret(question), holding(harbour.graph(inferred=True).serialize(format="nt"))
    assert result.found
    assert comparable(found_by(result.sparql(), store, result.found)) == comparable(result.found)


def test_a_value_stays_text_in_the_query():
    turtle = r':a a :Mug ; :colour "red\"} #\n" . :b a :Mug ; :colour "blue" .'
    result = world(turtle).interpret("Which mugs are red?")
    assert found_by(result.sparql(), holding(PREFIXES + turtle), result.found) == result.found == ("urn:t:a",)


def test_only_an_answered_question_has_a_query(flat):
    assert [flat.interpret(each).sparql() for each in ("Wash the red mug.", "How many zorps are there?")] == [None] * 2
    assert world('[] a :Mug ; rdfs:label "Bob" ; :weight 2 .').interpret("How heavy is Bob?").sparql() is None


def test_the_command_writes_the_query(enquire, flat):
    question = "How many mugs are there?"
    done = enquire("ask", question, "-s", "flat", "--sparql")
    assert (done.returncode, [int(row.answer) for row in flat.graph().query(done.stdout)]) == (0, [2])
    assert json.loads(enquire("ask", question, "-s", "flat", "--sparql", "--json").stdout)["sparql"] == done.stdout[:-1]
    done = enquire("ask", "What kinds of steeple are there?", "-s", "flat", "--sparql")
    assert (done.returncode, done.stdout) == (1, "")
