import shutil

import pytest
import rdflib
from support import PREFIXES, filling, heads, short, world

import sed

needs_java = pytest.mark.skipif(not shutil.which("java"), reason="HermiT needs Java")


def theme(scenario, text):
    result = scenario.interpret(text)
    assert result.status == "ok"
    return filling(result)


def test_things_that_are_the_same_are_one_thing_with_all_their_names_and_facts():
    scenario = world(
        """:lamp1 a :Lamp ; :in :study . :device9 a :Lamp ; :colour "red" ; owl:sameAs :lamp1 .
        :Aladdin owl:sameAs :device9 . :study a :Room ; owl:sameAs :den .""",
        closed=True,
    )
    for text in ("Dim the lamp.", "Dim the red lamp in the den.", "Dim Aladdin.", "Dim lamp 1."):
        assert theme(scenario, text) == {"device9"}
    assert len(scenario.graph()) == 9


def test_sameness_that_is_taken_back_leaves_two_things():
    link = PREFIXES + ":b owl:sameAs :a ."
    one = world(":a a :Lamp . :b a :Lamp .").with_facts(turtle=link)
    assert theme(one, "Dim the lamp.") == {"a"}
    assert one.without_facts(turtle=link).interpret("Dim the lamp.").status == "tied"


def test_the_same_class_property_or_speaker():
    scenario = world(
        """:a a :Zorp ; :stowed :bin1 . :b a :Mug ; :owner :anna . :bin1 a :Bin .
        :Zorp owl:sameAs :Mug . :stowed owl:sameAs :locatedIn . sed:speaker owl:sameAs :anna .""",
        closed=True,
    )
    assert theme(scenario, "Open the mug in the bin.") == {"a"}
    assert theme(scenario, "Wash my mug.") == {"b"}


DEFINED = """
:Tomato rdfs:subClassOf :Fruit, [ owl:onProperty :colour ; owl:hasValue "red" ] .
:Stowaway owl:equivalentClass [ owl:intersectionOf ( :Fruit [ owl:onProperty :in ; owl:hasValue :crate1 ] ) ] .
:in a owl:TransitiveProperty . :crate1 a :Crate . :bag1 a :Bag ; :in :crate1 .
:a a :Tomato . :b a :Fruit ; :colour "green" ; :in :bag1 . :c a :Stowaway . :d a :Spoon ; :in :crate1 .
"""


def test_a_member_of_a_class_has_its_value_and_what_has_the_value_is_a_member():
    scenario = world(DEFINED, closed=True)
    assert theme(scenario, "Wash the red fruit.") == {"a"}
    assert theme(scenario, "Wash all the stowaways.") == {"b", "c"}
    assert theme(scenario, "Wash all the fruit in the crate.") == {"b", "c"}


def test_what_followed_from_a_fact_goes_with_it():
    scenario = world(DEFINED, closed=True).without_facts(turtle=PREFIXES + ":bag1 :in :crate1 .")
    assert theme(scenario, "Wash all the stowaways.") == {"c"}


def test_sparql_agrees_on_the_inferred_graph():
    scenario = world(DEFINED + ":e owl:sameAs :b .")
    query = "(all ?x (stowaway ?x (colour=green)))"
    selected = {str(row[0]) for row in scenario.graph(inferred=True).query(scenario.sparql(query))}
    assert short(selected) == short(scenario.query(query)) == {"b"}


def test_a_chain_may_go_through_transitive_properties_and_other_chains():
    scenario = world(
        """:serves owl:propertyChainAxiom ( :drives :cools ) . :drives a owl:TransitiveProperty .
        :cools owl:propertyChainAxiom ( :blows :airs ) .
        :pump1 a :Pump ; :drives :x . :x :drives :y . :y :blows :z . :z :airs :hall1 .
        :hall1 a :Hall . :pump2 a :Pump .""",
        closed=True,
    )
    assert theme(scenario, "Stop the pump that serves the hall.") == {"pump1"}


def test_chains_and_lists_that_run_in_circles_end():
    scenario = world(
        """:p owl:propertyChainAxiom ( :q :in ) . :q owl:propertyChainAxiom ( :p :in ) .
        :in owl:propertyChainAxiom ( :p :q ), _:l . _:l <http://www.w3.org/1999/02/22-rdf-syntax-ns#first> :r ;
        <http://www.w3.org/1999/02/22-rdf-syntax-ns#rest> _:l . :a a :Mug ; :in :b . :b a :Box . :c a :Mug ."""
    )
    assert heads(scenario.interpret("Wash the mug in the box.")) == "in>mug"


FULL_BOXES = """:Hamper owl:equivalentClass [ owl:intersectionOf ( :Box [ owl:onProperty :contains ;
    owl:someValuesFrom :Food ] ) ] . :Pie rdfs:subClassOf :Food . :a a :Box ; :contains :p . :p a :Pie . :b a :Box ."""


@needs_java
def test_the_reasoner_classifies():
    assert world(FULL_BOXES, closed=True).interpret("Open the hamper.").status == "failed"
    assert theme(world(FULL_BOXES, closed=True, reason=True), "Open the hamper.") == {"a"}


@needs_java
def test_the_reasoner_reports_what_cannot_be(enquire, tmp_path):
    axioms = PREFIXES + ":Cat owl:disjointWith :Dog . :Chimera rdfs:subClassOf :Cat, :Dog . :rex a :Dog ."
    (notice,) = sed.load(turtle=axioms, reason=True).notices
    assert (notice.code, "urn:t:Chimera" in notice.message) == ("unsatisfiable-class", True)
    (tmp_path / "w.ttl").write_text(axioms + ":rex a :Cat .")
    done = enquire("interpret", "Feed the dog.", "-w", "w.ttl", "--reason")
    assert done.returncode == 2
    assert "inconsistent: urn:t:rex is both Cat and Dog" in done.stderr


def test_without_java_the_reasoner_says_so(enquire, tmp_path):
    done = enquire("interpret", "Open the box.", "-s", "flat", "--reason", PATH=str(tmp_path))
    assert (done.returncode, "needs Java" in done.stderr) == (2, True)


def test_our_notations_leave_the_sparql_parser_working(tmp_path):
    (tmp_path / "own.lex").write_text("word N gizmo\n")
    sed.load(words=[tmp_path / "own.lex"]).query("(a ?x (gizmo ?x))")
    assert rdflib.Graph().query("ASK\n{\n}").askAnswer
