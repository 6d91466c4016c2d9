import pyoxigraph
import pytest
import rdflib
from hypothesis import given
from hypothesis import strategies as st
from support import filling, short, world

import sed


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("(the ?x (man ?x (attr=(the ?y (telescope ?y)))))", {"man349"}),
        ("(the ?x (man ?x (attr=(the ?y (telescope ?y))))))", {"man349"}),
        ("(the ?x (man ?x))", set()),
        ("(a ?x (cake ?x (attr=(some ?y (candle ?y)))))", {"cake1"}),
        ("(a ?x (discuss ?x (on=(a ?y (beach ?y)))))", {"talk1"}),
        ("(a ?x (operate ?x (instrument=(a ?y (slug ?y)))))", set()),
        ("(the ?x (book ?x (for=Nadia)))", {"book_1"}),
        ("(all ?x (person ?x))", {"ross", "nadia", "man349", "man350"}),
    ],
)
def test_frame_queries(query, expected):
    assert short(sed.load(scenario="park").query(query)) == expected


@pytest.mark.parametrize(
    ("query", "place"),
    [
        ("", "1:1"),
        ("(the x (man x))", "1:6"),
        ("(the ?x (man ?x)", "1:17"),
        ("(the ?x (man ?y))", "1:1"),
        ("(" * 999, "1:61"),
    ],
)
def test_a_bad_query_is_refused_with_its_place(empty, query, place):
    with pytest.raises(sed.SedError) as error:
        empty.query(query)
    assert error.value.place == f"query:{place}"


def test_transitive_properties_and_domains():
    scene = world(""":feeds a owl:TransitiveProperty ; rdfs:domain :Source . :drives rdfs:subPropertyOf :feeds .
        :a :drives :b . :b :feeds :c . :c a :Tank .""")
    assert short(scene.query("(all ?x (source ?x (feeds=(a ?y (tank ?y)))))")) == {"a", "b"}


def test_a_graph_goes_in_and_comes_back():
    graph = rdflib.Graph().parse(data='@prefix : <urn:t:> . :c a :Cup ; :colour "red"@en ; :on [ a :Tray ; :size 2 ] .')
    scenario = sed.load(graph)
    assert filling(scenario.interpret("Wash the red cup on the tray.")) == {"c"}
    assert scenario.graph().isomorphic(graph)


THINGS = [f":o{number}" for number in range(6)]
NOUNS = ["gadget", "widget", "sprocket"]
AXIOMS = [
    ":Widget rdfs:subClassOf :Gadget .",
    ":Sprocket owl:equivalentClass :Widget .",
    ":p rdfs:subPropertyOf :in .",
    ":q owl:inverseOf :on .",
    ":p a owl:TransitiveProperty .",
    ":q rdfs:range :Sprocket .",
    "[] sed:nearWithin 1.5 .",
]
PROPERTIES = [":in", ":on", ":hasPart", ":near", ":under", ":p", ":q"]
facts = st.tuples(st.sampled_from(THINGS), st.sampled_from(PROPERTIES), st.sampled_from(THINGS)).map(
    lambda t: " ".join(t) + " ."
)
kinds = st.lists(st.tuples(st.sampled_from(NOUNS), st.integers(0, 3), st.integers(0, 3)), min_size=6, max_size=6)


@given(
    kinds,
    st.lists(st.sampled_from(AXIOMS)),
    st.lists(facts, max_size=10),
    st.lists(st.sampled_from(NOUNS), min_size=3, max_size=3),
    st.lists(st.sampled_from(["in", "on", "with", "near", "under", "behind"]), min_size=2, max_size=2),
    st.integers(0, 2),
)
def test_the_index_agrees_with_sparql(kinds, axioms, facts, nouns, relations, depth):
    typed = [
        f"{thing} a :{noun.title()} ; sed:x {x} ; sed:y {y} ."
        for thing, (noun, x, y) in zip(THINGS, kinds, strict=True)
    ]
    scenario = world(
        " ".join([*typed, *axioms, *facts, *(f":{noun.title()} a owl:Class ." for noun in NOUNS)]), closed=True
    )
    query = f"(a ?v{depth} ({nouns[depth]} ?v{depth}))"
    for at in reversed(range(depth)):
        query = f"(a ?v{at} ({nouns[at]} ?v{at} ({relations[at]}={query})))"
    store = pyoxigraph.Store()
    store.load(scenario.graph().serialize(format="nt"), pyoxigraph.RdfFormat.N_TRIPLES)
    expected = {row["x"].value for row in store.query(scenario.sparql(query))}
    assert set(scenario.query(query)) == expected
    if depth == 1:
        english = scenario.interpret(f"Inspect a {nouns[0]} that is {relations[0]} a {nouns[1]}.")
        assert set(english.referents[0].entities) == expected
