"""Columns, groups, order, arithmetic and parts of values, as people ask for them."""

import pytest
from support import codes, heads, short, world

import sed

LAMPS = """Name,Color,Weight (oz),Price,Maker,Bought
Aster,gray,12,40,Lumo,2021-03-04
Birch,white,20,10,Lumo,2022-03-20
Cedar,white,3,25,Glim,2022-11-01
Dahlia,black,8,90,Lumo,2020-06-15
"""


@pytest.fixture(scope="module")
def lamps(tmp_path_factory):
    path = tmp_path_factory.mktemp("world") / "lamps.csv"
    path.write_text(LAMPS, encoding="utf-8")
    return sed.load(path)


def rows(result):
    return "; ".join(" ".join(map(str, row)) for row in result.report().rows)


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("List the price and the weight of the white lamps.", "Birch 10 20; Cedar 25 3"),
        ("What are the minimum and maximum price of the lamps?", "10 90"),
        ("List the lamps in descending order of price.", "Dahlia; Aster; Cedar; Birch"),
        ("List the lamps by weight descending.", "Birch; Aster; Dahlia; Cedar"),
        ("List the lamps, sorted by price, the first two only.", "Birch; Cedar"),
        ("List the two lamps with the highest price.", "Dahlia; Aster"),
        ("What is the number of different colors of the lamps?", "3"),
        ("For each maker, list the number of lamps and the total price.", "Glim 1 25; Lumo 3 140"),
        ("Which makers have more than one lamp?", "Lumo"),
        ("What is the most common colour?", "white"),
        ("What is the median price?", "32.5"),
        ("What percentage of the lamps are white?", "50"),
        ("What is the ratio of the price of Aster to the price of Birch?", "4"),
        ("Which lamp has the highest price divided by weight?", "Dahlia"),
        ("Which makers have only white lamps?", "Glim"),
        ('List the lamps whose color ends with "ck".', "Dahlia"),
        ("List the lamps whose month is 3.", "Aster; Birch"),
        ("List the lamps whose price is above the average or whose weight is 3.", "Cedar; Dahlia"),
        ("Which lamps were bought before 2021-03-05?", "Aster; Dahlia"),
        ("What is the lamp after Aster?", "Birch"),
        ("List the lamps before Cedar.", "Aster; Birch"),
        ("Which lamps weigh more than 10 ounces?", "Aster; Birch"),
        ("Which lamps weigh less than 100 grams?", "Cedar"),
        ("What colour is Aster?", "gray"),
        ("Is it true that every lamp has a price?", "True"),
    ],
)
def test_an_answer(lamps, question, expected):
    assert rows(lamps.interpret(question)) == expected


def test_a_follow_up_changes_one_part_of_the_form(lamps):
    chat = sed.Conversation(lamps)
    said = ["What is the price of Aster?", "And Birch?", "What about the weight?", "Which is the heaviest lamp?"]
    said += ["And the lightest?", "Which lamps cost more than 30?", "And under 20?"]
    assert [rows(chat.say(text)) for text in said] == ["40", "10", "20", "Birch", "Cedar", "Aster; Dahlia", "Birch"]


def test_a_follow_up_takes_the_property_that_its_new_thing_has():
    land = world(
        ':a a :County ; rdfs:label "Avon" ; :countyPopulation 900 .'
        ':b a :Town ; rdfs:label "Leeds" ; :townPopulation 90 .'
    )
    chat = sed.Conversation(land)
    assert [chat.say(text).found for text in ("What is the population of Avon?", "And Leeds?")] == [(900,), (90,)]


@pytest.mark.parametrize(
    ("question", "blamed"),
    [("What is the average price of the shiny lamps?", "shiny"), ("List the wattage of each lamp.", "wattage")],
)
def test_a_refusal_names_the_word_that_is_in_the_way(lamps, question, blamed):
    result = lamps.interpret(question)
    assert (result.status, result.diagnostics[0].span.text) == ("failed", blamed)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Wash the red mug.", "no-effect"),
        ("Don't switch on the radio.", "no-effect"),
        ("Good night.", "no-effect"),
    ],
)
def test_ok_is_never_silent(flat, text, code):
    result = flat.interpret(text)
    assert (result.status, result.diagnostics[-1].code) == ("ok", code)


def test_no_fact_is_said_to_be_none():
    result = world(":a a :Box ; :weight 2 . :b a :Crate . :c a :Crate ; :weight 1 .").interpret("How heavy is b?")
    assert (result.status, result.found, codes(result)) == ("ok", None, {"no-fact"})


def test_signatures_are_a_step_of_the_cascade():
    land = world(
        ":r a :River ; :length 5 ; :runsThrough :s . :q a :River ; :length 1 ; :runsThrough :s . :s a :State ."
    )
    result = land.interpret("List the rivers in a state with a length over 3.")
    attachment = result.attachments[1]
    assert (short(result.found), attachment.head.text, attachment.rule) == ({"r"}, "rivers", "signatures")
    assert "the world's properties fit" in attachment.evidence[0]


BLOCKS = """:t a :Table . :x a :Box . :b a :Block ; :in :x ; :colour "red" . :c a :Block ; :colour "blue" ."""


@pytest.mark.parametrize(("facts", "sites"), [(":x :on :t .", "on>box"), (":b :on :t . :y a :Box .", "on>block")])
def test_the_world_decides_an_attachment_in_a_question(facts, sites):
    result = world(BLOCKS + facts).interpret("What is the colour of the block in the box on the table?")
    assert (result.found, heads(result).split()[-1]) == (("red",), sites)
