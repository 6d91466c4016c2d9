import json
import os
import pty
import subprocess
import sys

import pytest
from support import PREFIXES

import sed

PUT = "Put the block in the box on the table."


@pytest.mark.parametrize(
    ("arguments", "code", "shown"),
    [
        (["interpret", PUT, "-s", "box-on-table"], 0, '"in the box" -> Put (verb)'),
        (["interpret", PUT, "-s", "block-in-box", "--explain"], 0, "* referential-success"),
        (["interpret", PUT, "-s", "both-ways"], 3, '1) "the block" is "in the box"'),
        (["interpret", PUT, "-s", "both-ways", "--answer", "2"], 0, "= box1"),
        (["interpret", "Box the on put."], 1, "error [no-parse] at 1:9"),
        (["interpret", "Dim the black lamp by 10%.", "-s", "flat"], 0, "set lamp1: brightness by -10%"),
        (["interpret", "Radio on at noon.", "-s", "flat"], 0, "set radio1: state to on, at noon"),
        (["interpret", "Lamps off in the bedroom.", "-s", "flat"], 0, "-> the command (verb)"),
        (["interpret", "Radio on.", "-s", "flat", "--explain"], 0, "form: set(state of radio1, on)"),
        (["interpret", "Switch on the radio twice.", "-s", "flat"], 0, "ok (but some words were not understood"),
        (["interpret", "Switch off everything.", "-s", "flat"], 0, "theme  everything  ="),
        (["interpret", "How long is Wren?", "-s", "harbour"], 0, "answer: 7.2 m."),
        (["attach", "keep", "dogs", "on", "beach"], 0, "-> keep (verb)"),
        (["query", "(the ?x (man ?x (attr=(the ?y (telescope ?y)))))", "-s", "park"], 0, "urn:sed:example:man349"),
        (["query", "(the ?x (man ?x))", "-s", "park"], 1, "nil"),
        (["query", "(a ?x (man ?x))", "-s", "park", "--sparql"], 0, "SELECT DISTINCT ?x"),
        (["scenarios"], 0, "both-ways"),
        (["--help"], 0, "Exit codes"),
    ],
)
@pytest.mark.slow
def test_commands_and_exit_codes(enquire, arguments, code, shown):
    done = enquire(*arguments)
    assert done.returncode == code
    assert shown in done.stdout


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        (["ask", "How", "many", "lamps", "-s", "flat"], "Put a sentence in quotes"),
        (["chat", "lamps.csv"], "--world before"),
        (["inspect", "lamps.csv"], "enquire inspect --world lamps.csv"),
    ],
)
def test_a_first_slip_at_the_command_line_is_put_right(enquire, arguments, shown):
    done = enquire(*arguments)
    assert (done.returncode, shown in done.stderr) == (2, True)


def test_no_subcommand_has_its_summary_cut_short(enquire):
    assert "...\n" not in enquire("--help").stdout.partition("Commands:")[2]


@pytest.mark.parametrize(
    ("name", "content", "option", "shown"),
    [
        ("gone.ttl", None, "--world", "gone.ttl: cannot read this file"),
        ("bad.ttl", b"@prefix : <urn:t:> .\n:a :b .", "--world", "bad.ttl:2:7"),
        ("nowhere", None, "--scenario", "both-ways"),
        ("s.toml", b"world = 3", "--scenario", '"world" must be'),
        ("s.toml", b"wrld = []", "--scenario", '"wrld" is not a key'),
        ("s.toml", b"format = 2", "--scenario", "format 1, not 2"),
        ("s.toml", b"world = [", "--scenario", "s.toml"),
        ("s.toml", b'discourse = ["Of of."]', "--scenario", 's.toml: "Of of."'),
    ],
)
def test_a_bad_file_is_named_with_its_place_and_a_hint(enquire, tmp_path, name, content, option, shown):
    if content:
        (tmp_path / name).write_bytes(content)
    done = enquire("interpret", PUT, option, name)
    assert done.returncode == 2
    assert shown in done.stderr
    assert "hint:" in done.stderr


def test_a_scenario_of_ones_own(enquire, tmp_path):
    (tmp_path / "shop").mkdir()
    (tmp_path / "shop" / "scenario.toml").write_text(
        'world = "w.ttl"\nwords = "w.lex"\ndiscourse = ["A zork is on the bench."]'
    )
    (tmp_path / "shop" / "w.ttl").write_text(PREFIXES + ":b a :Bench .")
    (tmp_path / "shop" / "w.lex").write_text("word N zork {kind=tool}")
    result = json.loads(enquire("interpret", "Fetch it.", "-s", "shop", "--json").stdout)
    assert (result["referents"][0]["entities"], [each["code"] for each in result["diagnostics"]]) == (
        ["urn:sed:told:zork_1"],
        ["no-effect"],
    )


@pytest.mark.parametrize("name", sed.scenarios())
def test_each_scenario_understands_its_examples(name):
    scenario = sed.load(scenario=name)
    assert scenario.examples
    assert all(scenario.interpret(text).status != "failed" for text in scenario.examples)


@pytest.mark.parametrize("name", ["flat", "harbour", "shrdlu"])
def test_the_examples_of_a_world_to_talk_to_are_carried_out_or_answered(name):
    scenario = sed.load(scenario=name)
    assert [text for text in scenario.examples if sed.Conversation(scenario).say(text).declined] == []


def test_a_chat_at_a_terminal_shows_effects_and_tables():
    master, slave = pty.openpty()
    command = [sys.executable, "-m", "sed", "chat", "-s", "flat"]
    with subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave) as process:
        os.write(master, b"Radio on.\nWhat is the weight of each box?\n/quit\n")
        assert process.wait(60) == 0
    shown = os.read(master, 10_000).decode()
    assert ("set radio1: state to on" in shown, "  box2       9" in shown) == (True, True)


def test_labels_stay_text_in_a_terminal(enquire, tmp_path):
    (tmp_path / "w.ttl").write_text(
        PREFIXES + r':a a :Cup ; rdfs:label "Red\u001B[2J" . :b a :Cup ; rdfs:label "Blue\u202E" .'
    )
    done = enquire("interpret", "Wash the cup.", "-w", "w.ttl")
    assert "Red\ufffd[2J" in done.stdout
    assert not {"\x1b", "\u202e"} & set(done.stdout)


def test_it_prompts_on_a_terminal():
    master, slave = pty.openpty()
    command = [sys.executable, "-m", "sed", "interpret", "Dim the lamp.", "-s", "flat"]
    with subprocess.Popen(command, stdin=slave, stdout=slave, stderr=slave) as process:
        os.write(master, b"purple\nbedroom\n")
        assert process.wait(60) == 0
    os.set_blocking(master, False)
    shown = os.read(master, 10_000).decode()
    assert "fits none of the options" in shown
    assert "lamp2" in shown


def test_batch_answers_each_line_in_order_and_goes_on_after_a_bad_one(enquire):
    requests = [
        json.dumps({"id": "a", "text": "Dim the black lamp."}),
        json.dumps({"id": 2, "text": "Wash it."}),
        "{not json",
        "[1]",
        json.dumps({"id": "b", "quadruple": ["keep", "dogs", "on", "beach"]}),
        json.dumps({"id": "c", "text": "Wash the vase.", "world": PREFIXES + ":v a :Vase ."}),
        json.dumps({"id": "d", "text": "Wash the vase."}),
        json.dumps({"id": "e", "text": PUT, "scenario": "both-ways"}),
        json.dumps({"id": "f", "text": PUT, "scenario": "both-ways", "answers": [1]}),
        *(
            json.dumps({"id": "bad"} | fields)
            for fields in (
                {},
                {"text": 1},
                {"quadruple": [1, 2, 3, 4]},
                {"text": "Go.", "policy": "x"},
                {"text": "Go.", "world": ":"},
            )
        ),
    ]
    done = enquire("batch", "-s", "flat", stdin="\r\n".join(requests).encode() + b"\n\n\xff\n")
    results = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.returncode == 0
    assert [(each["id"], each["status"]) for each in results] == [
        *[("a", "ok"), (2, "failed"), (None, "failed"), (None, "failed"), ("b", "ok"), ("c", "ok"), ("d", "failed")],
        *[("e", "tied"), ("f", "ok"), *[("bad", "failed")] * 5, (None, "failed")],
    ]
    assert all(each["diagnostics"][-1]["hint"] for each in results if each["status"] == "failed")
    assert "internal" not in done.stdout
    assert results[4]["attachments"][0]["preposition"] == {"text": "on"}
    assert set(results[7]["attachments"][0]) >= {"preposition", "head", "site", "role", "rule", "evidence"}
    assert set(results[7]["question"]) >= {"text", "options"}


def test_batch_flushes_as_it_goes():
    command = [sys.executable, "-m", "sed", "batch"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdin.write(b'{"id": "1", "text": "Stop."}\n')
        process.stdin.flush()
        assert json.loads(process.stdout.readline())["status"] == "ok"
        process.stdin.close()


def test_several_jobs_give_the_same_output(enquire, flat):
    requests = "".join(json.dumps({"id": at, "text": text}) + "\n" for at, text in enumerate(flat.examples * 4)) + "{\n"
    one, two = (enquire("batch", "-s", "flat", "--jobs", jobs, stdin=requests).stdout for jobs in (1, 2))
    assert one == two
    assert len(two.splitlines()) == len(requests.splitlines())


def test_two_jobs_answer_each_request_before_the_next_is_sent():
    command = [sys.executable, "-m", "sed", "batch", "-s", "flat", "--jobs", "2"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as batch:
        for number in range(3):
            print(json.dumps({"id": number, "text": "Switch on the radio."}), file=batch.stdin, flush=True)
            assert json.loads(batch.stdout.readline())["id"] == number
    assert batch.returncode == 0


def test_a_terminal_is_shown_the_progress_of_a_large_world(tmp_path):
    (tmp_path / "w.nt").write_text("".join(f"<urn:t:a{n}> <urn:t:in> <urn:t:b> .\n" for n in range(45_000)))
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "sed", "query", "(a ?x (b ?x))", "-w", "w.nt"]
    done = subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=theirs, timeout=120)
    os.close(theirs)
    shown = os.read(ours, 10_000).decode()
    os.close(ours)
    assert (done.stdout, "reading w.nt" in shown, "100%" in shown) == (b"urn:t:b\n", True, True)
