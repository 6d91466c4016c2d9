"""Questions about kinds, on ontologies in three naming styles."""

from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, codes, short, world

import sed


@cache
def ontology(name):
    return sed.load(ROOT / "tests" / "cases" / "kinds" / f"{name}.ttl")


def found(scenario, question):
    result = scenario.interpret(question)
    assert result.status == "ok"
    is_things = isinstance(result.found, tuple) and all(isinstance(each, str) for each in result.found)
    return " ".join(sorted(short(result.found))) if is_things else result.found


@pytest.mark.parametrize(
    ("name", "question", "answer"),
    [
        ("pizzas", "Is a margherita a pizza?", True),
        ("pizzas", "Is a margherita a kind of food?", True),
        ("pizzas", "Is ham a meat?", True),
        ("pizzas", "Is a pizza a margherita?", False),
        ("pizzas", "Is a margherita a topping?", False),
        ("pizzas", "Is a margherita a dessert?", None),
        ("pizzas", "Is a margherita vegetarian?", True),
        ("pizzas", "Is a hawaiian vegetarian?", False),
        ("pizzas", "Is a boscaiola vegetarian?", None),
        ("pizzas", "What kind of topping is ham?", "MeatTopping"),
        ("pizzas", "How many kinds of topping are there?", (9,)),
        ("pizzas", "What bases are there?", "DeepBase ThinBase"),
        ("pizzas", "What toppings does a margherita have?", "MozzarellaTopping TomatoTopping"),
        ("pizzas", "What toppings does a red pizza have?", "TomatoTopping"),
        ("pizzas", "What toppings does a pizza have?", None),
        ("pizzas", "Which pizzas have mushrooms?", "Boscaiola"),
        ("pizzas", "List the pizzas with cheese.", "Boscaiola Margherita"),
        ("pizzas", "Which pizzas have no meat?", "Margherita VegetarianPizza"),
        ("pizzas", "Which pizzas are from Italy?", "Margherita"),
        ("pizzas", "Which pizza has the most calories?", "Hawaiian"),
        ("pizzas", "Which pizza has the most toppings?", None),
        ("pizzas", "What is on the pizza with the most toppings?", None),
        ("pizzas", "Does a margherita have cheese?", True),
        ("pizzas", "Does a margherita have ham?", False),
        ("pizzas", "Does a margherita have a deep base?", False),
        ("pizzas", "Does a hawaiian have mushrooms?", None),
        ("pizzas", "Does a pizza have cheese?", None),
        ("pizzas", "Is there a pizza with pineapple?", True),
        ("pizzas", "How many toppings does a margherita have?", (2,)),
        ("pizzas", "How many toppings does a hawaiian have?", None),
        ("pizzas", "Which countries are there?", "Canada Italy"),
        ("vehicles", "Is a vehicle a car?", False),
        ("vehicles", "How many wheels does an electric bicycle have?", (2,)),
        ("vehicles", "How many wheels does a lorry have?", None),
        ("vehicles", "Does a sledge have wheels?", False),
        ("vehicles", "Which kinds of vehicle have four wheels?", "car"),
        ("vehicles", "What does a lorry run on?", "diesel"),
        ("vehicles", "How many vehicles are there?", (3,)),
        ("vehicles", "How many lorries are there?", (0,)),
        ("vehicles", "What kinds of vehicle are in the shed?", "bicycle car"),
        ("vehicles", "What kind of vehicle is Betsy?", "car"),
        ("animals", "Is a lion a plant?", False),
        ("animals", "Which mammals are predators?", "C05"),
        ("animals", "Which animals eat mammals?", "C05 C07"),
        ("animals", "Do zebras eat mice?", False),
        ("animals", "Is a twig part of a tree?", True),
        ("animals", "Where does a lion live?", "C11"),
    ],
)
def test_a_question_about_kinds(name, question, answer):
    assert found(ontology(name), question) == answer


@pytest.mark.parametrize(
    ("question", "reply"),
    [
        ("What is a barn owl?", "A kind of bird and predator (eats: mouse)."),
        ("What is a habitat?", "A kind of thing. Where a species lives."),
        ("What do zebras eat?", "Only grass."),
        ("Does a lion eat grass?", "I don't know."),
    ],
)
def test_replies(question, reply):
    assert sed.Conversation(ontology("animals")).say(question).reply == reply


def test_taking_kinds_to_be_disjoint_is_owned_up_to():
    results = [ontology("pizzas").interpret(f"Does a margherita have {each}?") for each in ("mushrooms", "ham")]
    assert [(each.found, "unverified" in codes(each)) for each in results] == [(False, True), (False, False)]


def test_the_grounds_are_the_axioms():
    facts = ontology("pizzas").interpret("Which pizzas have ham?").grounds()
    assert ("Hawaiian", "has topping", "HamTopping") in [(each.name, each.relation, each.value) for each in facts]


def test_classes_with_no_parent_are_kinds_of_what_their_names_end_in():
    scenario = world(":a a :Smoke_Sensor ; :in :hall . :b a :Flood_Sensor . :hall a :Room .")
    assert found(scenario, "What kinds of sensor are there?") == "Flood_Sensor Smoke_Sensor"
    assert found(scenario, "What kinds of sensor are in the hall?") == "Smoke_Sensor"
    assert found(world(":a a :SmokeSensor, :Sensor ."), "What kinds of sensor are there?") == "SmokeSensor"


def test_a_closed_world_with_none_of_a_kind_has_none():
    scenario = world(":Ewer rdfs:subClassOf :Jug, [ owl:onProperty :hasPart ; owl:someValuesFrom :Lid ] .", closed=True)
    questions = ["Is there a jug?", "Is there a jug with a lid?", "Does a ewer have a lid?", "Does a jug have a lid?"]
    assert [found(scenario, each) for each in questions] == [False, False, True, False]


def test_axioms_that_go_round_in_circles_are_answered():
    facts = """:Jug owl:equivalentClass _:u . _:u owl:unionOf (_:u :Ewer) . :Ewer rdfs:subClassOf :Jug, :Ewer, _:r .
    _:r owl:onProperty :hasPart ; owl:someValuesFrom _:r ; owl:cardinality "many" . :Urn owl:equivalentClass _:r ."""
    assert found(world(facts), "Is a ewer a jug?") is True


KINDS = ["jug", "urn", "vase", "bowl", "flask"]


@given(st.lists(st.integers(0, 3), min_size=4, max_size=4), st.sets(st.integers(0, 4), min_size=1))
def test_a_kind_has_what_it_inherits_and_nothing_from_below(choices, lidded):
    parents = {at + 1: choice % (at + 1) for at, choice in enumerate(choices)}
    facts = "".join(f":{KINDS[kind]} rdfs:subClassOf :{KINDS[parent]} ." for kind, parent in parents.items())
    facts += "".join(
        f":{KINDS[e]} rdfs:subClassOf [ owl:onProperty :hasPart ; owl:someValuesFrom :lid ] ." for e in lidded
    )

    def has_lid(kind):
        return kind in lidded or (kind in parents and has_lid(parents[kind]))

    scenario = world(facts)
    answers = [found(scenario, f"Does every {name} have a lid?") for name in KINDS]
    assert answers == [has_lid(kind) or None for kind in range(5)]
