"""Wordings that no rule foresaw: forms are assembled, ranked, and asked about when tied."""

import json
import random
import sqlite3

import pytest
from click.testing import CliRunner
from support import codes, short, world

import sed
from sed.assembling.relatedness import relatedness
from sed.cli.commands import enquire

SCHOOL = """
create table dept (dept_id integer primary key, dname text, state text, budget integer);
create table teacher (tid integer primary key, Fname text, Lname text, salary integer, age integer, sex text,
                      dept_id integer references dept);
create table club (club_id integer primary key, clubname text);
create table leads (tid integer references teacher, club_id integer references club, primary key (tid, club_id));
insert into dept values (1, 'Optics', 'TX', 900), (2, 'Botany', 'OH', 400), (3, 'Latin', 'OH', 150);
insert into teacher values (11, 'Ada', 'Moss', 5200, 61, 'F', 1), (12, 'Ben', 'Okoro', 4100, 35, 'M', 1),
    (13, 'Cleo', 'Hart', 3900, 44, 'F', 2), (14, 'Dev', 'Rao', 4700, 29, 'M', 1), (15, 'Eve', 'Lund', 3000, 52, 'F', 2);
insert into club values (21, 'Chess'), (22, 'Rowing');
insert into leads values (11, 21), (13, 21), (13, 22);
"""
HOME = """
sed:speaker :in :lounge . :lounge a :Room . :pantry a :Room .
:lounge_light a :Light ; :in :lounge ; :isOn true ; :brightness 50 .
:pantry_light a :Light ; :in :pantry ; :isOn true ; :brightness 50 .
:radio a :Radio ; :in :lounge ; :state "playing" ; :volume 40 ; :muted false .
:plug a :Plug ; rdfs:label "Kasa" ; :in :pantry ; :isOn true .
:gate a :Gate ; :isLocked true .
"""


@pytest.fixture(scope="module")
def school(tmp_path_factory):
    path = tmp_path_factory.mktemp("school") / "school.sqlite"
    with sqlite3.connect(path) as database:
        database.executescript(SCHOOL)
    return sed.load(path)


@pytest.fixture(scope="module")
def home():
    return world(HOME, closed=True)


def last_cells(result):
    return sorted(row[-1] for row in result.report().rows)


def effects(own):
    return " ".join(
        f"{short([e.entity]).pop()}.{e.attribute}{f'{e.change:+}' if e.change else f'={e.value}'}" for e in own.effects
    )


@pytest.mark.parametrize(
    ("question", "expected"),
    [
        ("Which teachers lead the Chess club? Give me their last names.", ["Hart", "Moss"]),
        ("Compute the average wage across all female teachers.", [pytest.approx(12100 / 3)]),
        ("Find the budget of the department located in Texas.", [900]),
        ("Return the ages of teachers who do not lead any club.", [29, 35, 52]),
        ("Show the state shared by at least two departments.", ["OH"]),
        ("Find the last name of the teacher who leads both Chess and Rowing.", ["Hart"]),
        ("For each sex, report how many teachers we have on record.", [2, 3]),
        ("Count teachers whose salary is above the average salary.", [2]),
    ],
)
def test_a_question_is_answered_however_it_is_put(school, question, expected):
    assert last_cells(school.interpret(question)) == expected


def test_an_assembled_answer_says_what_was_understood_and_why(school):
    result = school.interpret("Which teachers lead the Chess club? Give me their last names.")
    assert "assembled" in codes(result)
    assert (result.rivals[0].form, result.rivals[0].paraphrase) == (*result.forms, result.paraphrase)
    assert 0.5 < result.rivals[0].probability <= sum(rival.probability for rival in result.rivals) <= 1.01
    assert len(result.rivals[0].features) == len(result.rivals[0].weights) > 0


@pytest.mark.parametrize(
    "question",
    [
        "Which teachers sang?",
        "List the ages of the bald teachers.",
        "Return the salary of Zebedee.",
        "Is it true that clubs outnumber teachers?",
        "Perhaps Ada resigned. Compute the average wage across all teachers.",
    ],
)
def test_what_the_world_lacks_is_not_passed_over(school, question):
    assert school.interpret(question).found is None


def test_a_path_goes_through_a_node_with_no_class():
    shop = world(":fern a :Plant ; :price [ :amount 10 ] . :ivy a :Plant ; :price [ :amount 30 ] .")
    result = shop.interpret("Across all plants, compute the average price amount.")
    assert (result.guess or result).found == (20,)


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("too loud", "radio.volume-10"),
        ("light off pantry", "pantry_light.state=off"),
        ("turn of the pantry lite", "pantry_light.state=off"),
        ("kasa plug socket off", "plug.state=off"),
        ("turn the sound off", "radio.muted=True"),
        ("lessen the volume, and turn the kasa socket off", "radio.volume-10 plug.state=off"),
    ],
)
def test_a_command_is_carried_out_however_it_is_put(home, command, expected):
    assert effects(home.interpret(command)) == expected


@pytest.mark.parametrize(
    "text",
    [
        "The kasa socket is off.",
        "the kasa socket's off",
        "I turned the kasa socket off",
        "Anna turns the kasa socket off",
        "is the kasa socket off",
        "kasa socket off?",
        "cellar socket off",
        "don't turn the kasa socket off",
        "kasa socket off, no, forget it",
        "kasa socket off if the gate is unlocked",
        "radio volume 400",
        "email george brown",
        "thanks, that was loud and clear",
    ],
)
def test_nothing_else_becomes_an_action(home, text):
    result = home.interpret(text)
    assert (result.effects, result.guess and result.guess.effects) in (((), None), ((), ()))


def test_no_vital_word_is_dropped_wherever_it_stands(home):
    chance, words = random.Random(0), ["kasa", "plug", "socket", "off"]
    for word in ["not", "never", "tomorrow", "unless", "except", "7", "was", "later", "when", "lounge", "freezer"]:
        for at in chance.sample(range(len(words) + 1), 3):
            result = home.interpret(" ".join([*words[:at], word, *words[at:]]))
            assert [effect for effect in result.effects if effect.when is None] == [], result.text


def test_unlocking_is_asked_about_and_yes_carries_it_out(home):
    chat = sed.Conversation(home)
    turn = chat.say("unlock the gate pronto")
    assert (turn.question.text, turn.question.kind) == ("Do you mean: unlock the gate?", "reading")
    assert (effects(turn), effects(turn.guess)) == ("", "gate.state=unlocked")
    assert turn.to_dict()["guess"]["effects"][0]["value"] == "unlocked"
    assert (turn.answer("no").status, turn.answer("no").effects) == ("failed", ())
    assert chat.say("yes please").reply == 'I passed over "pronto". I unlocked the gate.'
    assert chat.say("Is it locked?").found is False


def test_any_tie_has_a_guess():
    result = world(":a a :Fan ; :colour 'red' . :b a :Fan ; :colour 'blue' .").interpret(
        "Wash the fan, and switch it on."
    )
    assert (result.status, result.guess.effects) == ("tied", result.answer(1).effects)


@pytest.mark.parametrize("policy", ["table1", "ask"])
def test_the_papers_policies_never_assemble(home, policy):
    result = home.interpret("kasa plug socket off", policy=policy)
    assert (result.effects, result.rivals) == ((), ())


def test_related_words_are_nearer_than_others():
    assert relatedness("earn", "salary") > 0.4 > relatedness("earn", "colour")
    assert (relatedness("town", "town"), relatedness("town", "zzzz"), relatedness("", "é" * 40)) == (1, 0, 0)


def test_cases_teach_a_word_and_explain_shows_the_rivals(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "shops.csv").write_text("shop,revenue,staff\nElm,1200,9\nOak,4000,3\nAsh,700,5\n")
    (tmp_path / "cases.jsonl").write_text(json.dumps({"text": "What is the moolah of Elm?", "answer": [1200]}))
    question = "What is the total moolah of all shops?"
    assert sed.load("shops.csv").interpret(question).found is None
    assert sed.learn("cases.jsonl", output="own.model", scenario=sed.load("shops.csv")).cases == 1
    options = ["--world", "shops.csv", "--model", "own.model", "--explain"]
    shown = CliRunner().invoke(enquire, ["ask", question, *options]).output
    assert "5900" in shown.replace(",", "")
    assert "rivals:" in shown


def test_a_damaged_case_is_refused_with_its_line(tmp_path):
    (tmp_path / "cases.jsonl").write_text('{"text": "lights", "effects": {}}\n{"text": "lights", "effects": 3}\n')
    with pytest.raises(sed.SedError, match=r"cases.jsonl:2"):
        sed.learn(tmp_path / "cases.jsonl", output=tmp_path / "own.model")


@pytest.mark.parametrize(
    "device",
    [
        ':d a :AirPurifier ; :in :den ; :state "off" .',
        ':d a :AirConditioner ; :in :den ; :state "off" ; :mode "cool" ; :modeOption "cool", "fan only", "fan" .',
    ],
)
def test_a_missing_device_is_not_replaced_by_one_that_is_like_it(device):
    result = world(f":den a :Room . {device}", closed=True).interpret("Turn on the fan in the den.")
    assert (result.status != "ok", result.effects) == (True, ())


def test_a_question_in_the_very_words_of_a_reading_is_not_asked_back(tmp_path):
    database = sqlite3.connect(tmp_path / "web.sqlite")
    database.executescript(
        """create table browser(id integer primary key, name text, market_share real);
        insert into browser values (1, 'Ace', 28.5), (2, 'Bolt', 18), (3, 'Comet', 8), (4, 'Dart', 2);"""
    )
    database.close()
    result = sed.load(tmp_path / "web.sqlite").interpret(
        "List the browsers whose market share is more than the average market share of the browsers, "
        "in descending order of market share."
    )
    assert (result.status, [iri[-4:] for iri in result.found]) == ("ok", ["id=1", "id=2"])
