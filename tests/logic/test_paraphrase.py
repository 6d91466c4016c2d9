"""A form is said in plain English, and what is said gives the same answer again."""

import re

import pytest
from random_forms import asked_of, random_world
from round_trip import round_trips
from support import ROOT, world

import sed
from sed.logic.paraphrase import paraphrase
from sed.scenario import context_of, language_of

CASES = ROOT / "tests" / "cases"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("how many lamps in the bedroom?", "Count the lamps that are in the bedroom."),
        ("What's the heaviest box?", "List the box with the highest weight."),
        ("Which boxes weigh over 5?", "List the boxes whose weight is more than 5."),
        ("Is there a mug in the kitchen?", "Is it true that there is a mug that is in the kitchen?"),
        ("radio off", "Switch off the radio."),
        ("In an hour, switch on the radio.", "Switch on the radio In an hour."),
        ("Wash the red mug.", "Wash the red mug."),
    ],
)
def test_what_was_understood_is_said(flat, text, said):
    result = flat.interpret(text)
    assert (result.paraphrase.lower(), result.to_dict()["paraphrase"]) == (said.lower(), result.paraphrase)


def test_what_was_not_understood_has_no_paraphrase(flat):
    assert flat.interpret("How many zorps are there?").paraphrase == ""


@pytest.mark.parametrize("seed", range(3))
def test_any_form_can_be_said_with_none_of_its_notation(seed):
    scenario = sed.load(turtle=random_world(seed))
    for form, _ in asked_of(scenario, seed, 100):
        text = paraphrase(form, context_of(scenario).world, language_of(scenario).lexicon)
        assert re.fullmatch(r"[A-Z][^][|^{}_]*[.?]", text), text


def test_a_value_stays_text():
    result = world(':a a :Mug ; :motto "{0} or {x}" .').interpret('List the mugs whose motto is "{0} or {x}".')
    assert (result.found, result.paraphrase) == (("urn:t:a",), 'List the mugs whose motto is "{0} or {x}".')


@pytest.mark.parametrize("name", ["library.ttl", "clinic"])
def test_random_forms_survive_the_round_trip(name):
    trips = list(round_trips(sed.load(CASES / name), 0, 25))
    assert len(trips) == 25
    assert len(missed := [trip.text for trip in trips if not trip.has_survived]) <= 2, missed
