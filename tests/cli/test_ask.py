"""`enquire ask`, and the report and the grounds that it shows."""

import csv
import io
import json
import os
import pty
import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PREFIXES, short, world

pytestmark = pytest.mark.slow

SHED = """
:weight sed:unit "kg" .
:barn a :Building . :loft a :Room ; :in :barn . :yard a :Room .
:c1 a :Crate ; rdfs:label "Apples" ; :in :loft ; :weight 12.5 ; :packer :ann ; :isSealed true .
:c2 a :Crate ; rdfs:label "Pears" ; :in :loft ; :weight 7 ; :isSealed false .
:c3 a :Crate ; rdfs:label "Plums" ; :in :yard .
:ann a :Person ; rdfs:label "Ann" .
"""


@pytest.fixture
def ask(enquire, tmp_path):
    def run(question, *options, facts=SHED):
        (tmp_path / "w.ttl").write_text(PREFIXES + facts, encoding="utf-8")
        return enquire("ask", question, "-w", "w.ttl", *options)

    return run


@pytest.mark.parametrize(
    ("question", "code", "out", "err"),
    [
        ("Which crate is the heaviest?", 0, "Apples.\n", ""),
        ("Is Pears sealed?", 0, "No.\n", ""),
        ("What is the weight of Plums?", 4, "I don't know.\n", ""),
        ("Which crates are zorky?", 1, "", "zorky"),
        ("Open the barn.", 1, "", "[not-a-question]"),
        ("What is the weight of the crate?", 3, "", "2) Pears"),
    ],
)
def test_only_the_answer_is_output_and_the_exit_code_says_how_it_went(ask, question, code, out, err):
    done = ask(question)
    assert (done.returncode, done.stdout, err in done.stderr) == (code, out, True)


def test_a_table_has_units_and_shows_what_is_missing(ask):
    lines = ask("What is the weight of each crate?").stdout.splitlines()
    assert lines == ["crate   weight (kg)", "Apples         12.5", "Pears             7", "Plums             ?"]


def test_a_long_list_is_whole(ask):
    facts = "".join(f':j{n} a :Jug ; rdfs:label "Jug {n:02}" .' for n in range(30))
    assert sorted(ask("List the jugs.", facts=facts).stdout.splitlines()[1:]) == [f"Jug {n:02}" for n in range(30)]


def test_csv_keeps_text_as_text_and_numbers_as_numbers(ask):
    labels = ["=1+1", " @x", "-a", 'say \\"é\\", then\\u001B']
    facts = "".join(f':j{n} a :Jug ; rdfs:label "{each}" ; :weight -{n + 1} .' for n, each in enumerate(labels))
    done = ask("What is the weight of each jug?", "--csv", "--explain", facts=facts)
    rows = list(csv.reader(io.StringIO(done.stdout)))
    assert [row[0] for row in rows] == ["\ufeffjug", "'=1+1", "' @x", "'-a", 'say "é", then\ufffd']
    assert ([row[1] for row in rows], "form: " in done.stderr) == (["weight", "-1", "-2", "-3", "-4"], True)


def test_json_is_the_result_with_its_report_and_facts(ask):
    data = json.loads(ask("What is the weight of the crate?", "--json", "--explain", "--answer", "pears").stdout)
    assert (data["found"], data["report"]["text"], data["report"]["rows"]) == ([7], "7 kg.", [[7]])
    assert [(each["name"], each["value"]) for each in data["facts"]] == [("Pears", "7")]


def test_bad_usage(ask, enquire):
    assert (ask("Who?", "--json", "--csv").returncode, enquire("ask", "Who?").returncode) == (2, 2)


def test_a_tie_is_asked_about_at_a_terminal():
    master, slave = pty.openpty()
    command = [sys.executable, "-m", "sed", "ask", "What colour is the mug?", "-s", "flat"]
    with subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave) as process:
        os.write(master, b"red\n")
        assert process.wait(60) == 0
    assert os.read(master, 10_000).decode().split()[-1] == "Red."


@pytest.mark.parametrize(
    ("question", "columns", "rows"),
    [
        ("How many crates are in each room?", ("room", "count"), (("loft", 2), ("yard", 1))),
        ("What is the total weight of the crates?", ("total weight (kg)",), ((19.5,),)),
        ("Who is the packer of Apples?", ("packer",), (("Ann",),)),
        ("Where are the crates?", ("crate", "place"), (("Apples", "loft"), ("Pears", "loft"), ("Plums", "yard"))),
        ("What is Plums?", ("answer",), (("A crate (in: the yard).",),)),
        ("Is Apples in the barn?", ("answer",), ((True,),)),
        ("Which crates weigh more than 50 kg?", ("crate",), ()),
    ],
)
def test_each_sort_of_answer_is_a_table(question, columns, rows):
    report = world(SHED).interpret(question).report()
    assert (report.columns, report.rows) == (columns, rows)


def test_namesakes_are_told_apart():
    report = (
        world(':a a :Jug ; rdfs:label "Toby" . :b a :Jug ; rdfs:label "Toby" .').interpret("List the jugs.").report()
    )
    assert (report.rows, short(report.entities)) == ((("Toby (a)",), ("Toby (b)",)), {"a", "b"})


@pytest.mark.parametrize(
    ("question", "facts"),
    [
        ("Which sealed crates are in the barn?", {"Apples is sealed true", "Apples in loft", "loft in barn"}),
        ("Is Pears heavier than Apples?", {"Pears weight 7", "Apples weight 12.5"}),
        ("Is Pears sealed?", {"Pears is sealed false"}),
        ("How many buildings are there?", {"barn is a Building"}),
    ],
)
def test_the_facts_behind_an_answer(question, facts):
    assert {f"{e.name} {e.relation} {e.value}" for e in world(SHED).interpret(question).grounds()} == facts


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(1, 9)), min_size=1, max_size=6), st.integers(1, 9))
def test_the_facts_behind_an_answer_are_enough_to_give_it(crates, least):
    kinds = ":barn a :Barn ." + "".join(f":c{n} a :Crate . :s{n} a :Shelf ." for n in range(6))
    facts = ":s0 :in :barn . :s1 :in :s0 . :s2 :in :s1 ."
    facts += "".join(f":c{n} :in :s{shelf} ; :weight {weight} ." for n, (shelf, weight) in enumerate(crates))
    question = f"Which crates in the barn have a weight of more than {least}?"
    result = world(kinds + facts).interpret(question)
    grounds = "".join(each.turtle for each in result.grounds())
    assert (world(kinds + grounds).interpret(question).found or ()) == (result.found or ())
