"""Questions about a world that supplies its own vocabulary."""

import random
import re
from functools import cache

import pytest
from support import ROOT, world

import sed

CASES = ROOT / "tests" / "cases"
ASKED = [
    (name, *line.split(" | "))
    for name in ("college", "films", "freight", "library", "plant")
    for line in (CASES / f"{name}.txt").read_text(encoding="utf-8").splitlines()
]


@cache
def loaded(name):
    return sed.load(CASES / f"{name}.ttl")


@pytest.fixture(scope="module")
def college():
    return loaded("college")


def cell(value):
    return re.sub("^urn:.*:", "", value) if isinstance(value, str) else f"{value:.3f}".rstrip("0").rstrip(".")


def found(result):
    """As college.txt has it. "None" is for a question that must get no answer."""
    return " ".join(sorted(map(cell, result.found))) if isinstance(result.found, tuple) else str(result.found)


@pytest.mark.parametrize(("name", "question", "expected"), ASKED)
def test_what_is_found(name, question, expected):
    assert found(loaded(name).interpret(question)) == expected


@pytest.mark.parametrize("name", ["films", "freight", "library", "plant"])
def test_a_not_put_anywhere_changes_the_form_or_is_refused(name):
    chance = random.Random(name)
    plain = [q for own, q, _ in ASKED if own == name and re.match("Wh|How|List", q) and not re.search("n't|no", q)]
    for question in chance.sample(plain, 15):
        words, before = question.split(), loaded(name).interpret(question)
        for at in chance.sample(range(1, len(words)), 2):
            after = loaded(name).interpret(" ".join([*words[:at], "not", *words[at:]]))
            assert after.found is None or after.forms != before.forms, (question, at)


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("How many copies did Dawn sell?", "900"),
        ("Which albums sold more than 500 copies?", "dawn"),
        ("Which album has the cheapest copies?", "dawn"),
        ("Which albums returned more than 500 copies?", "None"),
        ("How much do the otters weigh on average?", "9"),
        ("Are all the otters vaccinated?", "True"),
    ],
)
def test_a_participle_in_a_name_and_a_kind_that_is_a_thing(question, expected):
    turtle = """:dawn a :Album ; :copies_sold 900 ; :copy_price 5 .
    :dusk a :Album ; :copies_sold 40 ; :copy_price 9 .
    :otter a :Species ; :lifespan 12 . :stoat a :Species ; :lifespan 4 .
    :a1 a :Animal ; :species :otter ; :weight 8 ; :isVaccinated true .
    :a2 a :Animal ; :species :otter ; :weight 10 ; :isVaccinated true .
    :a3 a :Animal ; :species :stoat ; :weight 1 ; :isVaccinated false ."""
    assert found(world(turtle).interpret(question)) == expected


def test_a_parse_that_the_desk_cannot_place_is_no_crash():
    assert loaded("freight").interpret("Which deliveries cost over not 1000 and weighed under 10000 kg?").found is None


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("How many buildings are there on each campus?", {"north": "2", "south": "1"}),
        ("What is the average salary per department?", {"comp": "83500", "hist": "84000", "phys": "74500"}),
        ("For each department, how many courses are there?", {"comp": "3", "hist": "1", "phys": "2"}),
    ],
)
def test_for_each_gives_a_table(college, question, expected):
    assert {cell(group): cell(value) for group, value in college.interpret(question).found} == expected


@pytest.mark.parametrize(
    "question",
    [
        "Which students take a course taught by their advisor?",
        "Who is taking Compilers?",
    ],
)
def test_what_is_beyond_it_gets_no_answer(college, question):
    result = college.interpret(question)
    assert (result.status != "ok", result.found) == (True, None)


def test_no_fact_no_understanding_and_nothing_are_three_replies(college):
    chat = sed.Conversation(college)
    assert chat.say("What is Lind's email?").reply == "I don't know."
    assert chat.say("Which students are older than 50?").reply == "None that I know of."
    reply = chat.say("What is the height of Ada Moss?").reply
    assert reply.startswith('I did not understand "height".')
    assert "gpa" in reply


def test_a_definition_may_use_all_that_a_question_can(college):
    text = "A senior teacher is a teacher with a salary of more than 80000. Which senior teachers work in Physics?"
    assert found(college.interpret(text)) == "t1"


def test_a_definition_goes_on_holding_and_is_saved(college, tmp_path):
    chat = sed.Conversation(college)
    chat.say("A heavy course is a course with at least 10 credits.")
    chat.save(tmp_path / "chat.json")
    chat = sed.Conversation.load(tmp_path / "chat.json")
    assert found(chat.say("How many heavy courses are there?")) == "3"
    chat.change(add="<urn:college:c7> a <urn:college:Course> ; <urn:college:credits> 20 .")
    assert found(chat.say("How many heavy courses are there?")) == "4"


def test_a_definition_that_is_not_understood_is_not_kept(college):
    result = college.interpret("A brave student is a student with a courage of more than 5. List the brave students.")
    assert (result.status, result.found) == ("failed", None)


def test_follow_ups(college):
    chat = sed.Conversation(college)
    assert found(chat.say("Who works in Physics?")) == "t1 t2"
    assert found(chat.say("And in Computer Science?")) == "t4 t5"
    assert found(chat.say("Which of those are tenured?")) == "t4"
    assert found(chat.say("How many advanced courses are there?")) == "3"
    assert found(chat.say("and introductory courses?")) == "2"


def test_namesakes_are_told_apart_by_what_the_sentence_needs():
    land = world(""":r a :River ; rdfs:label "Avon" ; :length 85 .
        :c a :County ; rdfs:label "Avon" ; :population 900 . :u a :Town ; :isTownOf :c ; :population 400 .
        :t a :Town ; rdfs:label "Bath" ; :isTownOf :c ; :population 90 .""")
    assert land.interpret("How long is the Avon?").found == (85,)
    assert land.interpret("How many people live in Avon?").found == (900,)
    assert land.interpret("How big is the town of Bath?").found == (90,)
    assert land.interpret("What is the town in Avon with the largest population?").found == ("urn:t:u",)


def test_the_world_says_which_word_is_the_verb():
    plan = world(":a a :Field ; :drains :b . :b a :Field ; :drains :c . :c a :Field ; rdfs:label 'Lea' .")
    assert plan.interpret("what fields drain fields that drain lea").found == ("urn:t:a",)


def test_a_value_that_is_an_iri_is_a_quality():
    chat = sed.Conversation(sed.load(scenario="shrdlu"))
    assert chat.say("Which blocks are red?").reply == "The red cube and the big red block."


def test_a_long_list_is_cut_short_in_words_but_not_in_what_is_found():
    turn = sed.Conversation(world(" ".join(f':p{n} a :Peg ; rdfs:label "Peg {n}" .' for n in range(30)))).say(
        "List the pegs."
    )
    assert len(turn.found) == 30
    assert turn.reply.endswith("and 22 more.")


def test_a_rooms_temperature_is_what_its_sensor_reads():
    home = world(""":den a :Area . :s a :TemperatureSensor ; :hasLocation :den ; :value 18.5 ; :unit "°C" .
        :h a :HumiditySensor ; :hasLocation :den ; :value 40 .""")
    assert sed.Conversation(home).say("What's the temperature in the den?").reply == "18.5°C."


def test_a_verb_reaches_the_records_that_are_named_after_it():
    shop = world(":r a :Rental ; :customer :ann ; :tool :saw . :ann a :Customer . :saw a :Tool . :axe a :Tool .")
    assert shop.interpret("Who rented the saw?").found == ("urn:t:ann",)
    assert shop.interpret("Which tools have never been rented?").found == ("urn:t:axe",)


def test_properties_that_repeat_their_class_give_names_and_nouns():
    shows = world(""":a a :Show ; :showTitle "Cold Trail" ; :showDownloads "900" ; :showRating "4.5" .
        :b a :Show ; :showTitle "Old Bones" ; :showDownloads "40" ; :showRating "3" .""")
    assert shows.interpret("what is old bones rated").found == (3,)
    turn = sed.Conversation(shows).say("A hit is a show with more than 100 downloads. Which shows are hits?")
    assert turn.reply.startswith("I understand that ") and turn.reply.endswith(". Cold Trail.")


def test_a_person_may_be_only_a_name_in_a_cell(tmp_path):
    (tmp_path / "books.csv").write_text("Title,Author\nSalt,Ines Varga\nTides,Ines Varga\nMoss,Omar Lind\n")
    chat = sed.Conversation(sed.load(tmp_path / "books.csv"))
    assert chat.say("Who wrote Moss?").found == ("Omar Lind",)
    assert chat.say("What did Ines Varga write?").reply == "Salt and Tides."
    assert chat.say("Which books were written by Lind?").reply == "Moss."
    assert chat.say("Who wrote the most books?").found == ("Ines Varga",)
    assert chat.say("Which author wrote the most books?").found == ("Ines Varga",)


def test_a_superlative_alone_is_among_the_things_just_found(college):
    chat = sed.Conversation(college)
    chat.say("List the students from Canada.")
    assert found(chat.say("Which one is the oldest?")) == "s2"


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("Which plants are out of stock?", "fern"),
        ("Which plants are in stock?", "ivy rose"),
        ("How many roses are in stock?", "9"),
        ("How many plants are in stock?", "2"),
        ("What is your cheapest plant?", "ivy"),
        ("Which plants are neither hardy nor evergreen?", "fern"),
        ("Show me the plants that are both hardy and evergreen.", "ivy"),
        ("List the plants not supplied by Acorn.", "fern"),
        ("Sorry to bother you, but does Ola work in the shop?", "True"),
        ("Who used to work in the shop?", "None"),
        ("What do we get from Acorn?", "None"),
    ],
)
def test_questions_in_a_shop(question, expected):
    shop = world("""
        :rose a :Plant ; :stock 9 ; :price 12 ; :isHardy true ; :isEvergreen false ; :suppliedBy :acorn .
        :ivy a :Plant ; :stock 2 ; :price 4 ; :isHardy true ; :isEvergreen true ; :suppliedBy :acorn .
        :fern a :Plant ; :stock 0 ; :price 7 ; :isHardy false ; :isEvergreen false ; :suppliedBy :birch .
        :acorn a :Supplier . :birch a :Supplier . :shop a :Zone .
        :ola a :Clerk ; :worksIn :shop ; :startYear 2020 . :o1 a :Order ; :placedBy :ola ; :orderedFrom :acorn .""")
    assert found(shop.interpret(question)) == expected


def test_the_lamps_are_among_the_lights():
    den = world(':spot a :Light ; :state "on" . :reader a :Lamp ; :state "on" . :fan a :Fan ; :state "on" .')
    assert found(den.interpret("Which lights are on?")) == "reader spot"
