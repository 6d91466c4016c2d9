import json
import re

import pytest
from support import PREFIXES, filling, short, world

import sed

pytestmark = pytest.mark.slow

SHOP = """:drill1 a :PowerDrill ; :stowage :rack1 ; :colour "red" ; :isCharged true ; :weight 2 ; :watts 500 .
:drill2 a :PowerDrill ; :weight 3 ; :watts 300 . :rack1 a :Rack . :shed1 a :Q42 ; :contains :rack1 .
:battery1 :powers :drill1 . :e a :Lift ; :agent :ann ; :theme :rack1 ."""


def listed(meanings):
    return {(each.words, *sorted(short(each.terms))) for each in meanings}


def test_what_was_understood_is_listed():
    found = world(SHOP).inspect()
    assert listed(found.nouns) >= {("power drill", "PowerDrill"), ("battery", "battery1")}
    assert ("drill 1", "drill1") in listed(found.names)
    assert listed(found.adjectives) >= {("red", "colour"), ("charged", "isCharged"), ("by weight", "weight")}
    assert [(each.words, each.note) for each in found.prepositions] == [("in", "the other way round")]
    assert listed(found.verbs) == {("power", "powers"), ("contain", "contains"), ("lift", "Lift", "agent", "theme")}
    assert {term for each in found.unmapped for term in short(each.terms)} >= {"stowage", "watts", "Q42"}


def test_the_advice_on_what_is_unmapped_works():
    scenario = world(SHOP, closed=True)
    advice = " ".join(re.search(r"[Aa]dd: (.*)", each.note)[1] for each in scenario.inspect().unmapped)
    mapped = scenario.with_facts(turtle=PREFIXES + advice.replace("...", "shed"))
    assert filling(mapped.interpret("Take the drill in the shed.")) == {"drill1"}
    assert filling(mapped.interpret("Take the biggest drill.")) == {"drill1"}
    assert mapped.inspect().unmapped == ()


def test_each_reading_of_a_property_is_listed_with_its_signature():
    readings = {
        (each.part, each.words, *short([each.property]), *short(each.subjects), *short(each.objects), each.note)
        for each in sed.load(scenario="harbour").inspect().readings
    }
    assert readings >= {
        ("noun", "fee", "fee", "Boat", "number", ""),
        ("noun", "price", "fee", "Boat", "number", "loosely"),
        ("verb", "own", "ownedBy", "Person", "Boat", ""),
        ("verb", "arrive on", "arrivedOn", "Boat", "date", ""),
        ("adjective", "shallow", "depth", "Pier", "number", "less"),
        ("adjective", "insured", "isInsured", "Boat", "truth", ""),
        ("preposition", "at", "locatedIn", "Boat", "Pier", ""),
    }


def test_what_each_kind_can_have_set_is_listed():
    facts = (
        ':f a :Fan ; :isOn true ; :tilt 5 . :a a :Gizmo ; :state "open" . :b a :Gizmo ; :state "locked" . :k a :Key .'
    )
    found = {
        (each.kind, each.attribute, each.values, *short(each.properties)) for each in world(facts).inspect().settable
    }
    assert found == {
        ("fan", "state", "on or off", "isOn"),
        ("fan", "speed", "0 to 100"),
        ("fan", "tilt", "a number", "tilt"),
        ("gizmo", "state", "open or closed", "state"),
        ("gizmo", "state", "locked or unlocked", "state"),
    }


@pytest.mark.parametrize(
    ("line", "question", "reply"),
    [
        ("N dues, harbour charge = fee", "What is the harbour charge of Wren?", "€120."),
        ("N length = <urn:sed:example:weight>", "What is the length of Petrel?", "7 t."),
        ("N zorkage = depth", "Which pier has the lowest zorkage?", "South Pier."),
        ("N fleet = ^ownedBy", "What is the fleet of Yusuf?", "Wren."),
        ("V skipper = ^ownedBy", "Who skippers Wren?", "Yusuf Calder."),
        ("V zork at = locatedIn", "Which tugs zork at North Pier?", "Goliath."),
        ("ADJ long = weight", "Which boat is the longest?", "Goliath."),
        ("ADJ nimble = -weight", "Which is the nimblest boat?", "Petrel."),
        ("ADJ risky = -isInsured", "Which yachts are risky?", "Wren."),
        ("P alongside = locatedIn", "Which trawlers are alongside North Pier?", "Solveig."),
        ("P under = ownedBy", "Which yachts are under Ines?", "Petrel."),
    ],
)
def test_one_line_overrides_a_reading(tmp_path, line, question, reply):
    (tmp_path / "own.lex").write_text(f"reading {line}")
    before, after = (sed.load(scenario="harbour", words=words) for words in ([], [tmp_path / "own.lex"]))
    assert sed.Conversation(after).say(question).reply == reply
    assert before.inspect().readings != after.inspect().readings


@pytest.mark.parametrize(
    ("line", "question"),
    [
        ("N price", "What is the price of Wren?"),
        ("ADJ cheap", "Which is the cheapest yacht?"),
        ("V arrive", "When did Wren arrive?"),
        ("P near", "List the piers near a tug."),
    ],
)
def test_one_line_takes_a_reading_away(tmp_path, line, question):
    (tmp_path / "own.lex").write_text(f"reading {line} = none")
    before, after = (sed.load(scenario="harbour", words=words) for words in ([], [tmp_path / "own.lex"]))
    assert (bool(before.interpret(question).found), bool(after.interpret(question).found)) == (True, False)


def test_a_reading_holds_only_for_the_kinds_that_have_its_property(tmp_path):
    (tmp_path / "own.lex").write_text("reading ADJ old = length\nreading N girth = waist")
    harbour = sed.load(scenario="harbour", words=tmp_path / "own.lex")
    assert [harbour.interpret(f"How old is {name}?").found for name in ("Petrel", "Ines")] == [(11.5,), (58,)]
    assert [(each.code, "own.lex:2" in each.message) for each in harbour.notices] == [("unknown-property", True)]


@pytest.mark.parametrize("line", ["reading ADV fast = speed", "reading N girth = -length", "reading N girth ="])
def test_a_bad_reading_is_named_with_its_line(tmp_path, line):
    (tmp_path / "own.lex").write_text(f"# mine\n{line}")
    with pytest.raises(sed.SedError, match=r"own\.lex:2"):
        sed.load(words=tmp_path / "own.lex")


def test_the_command(enquire, tmp_path):
    (tmp_path / "w.ttl").write_text(PREFIXES + SHOP)
    assert "  in  contains (1), the other way round" in enquire("inspect", "-w", "w.ttl").stdout
    assert (
        json.loads(enquire("inspect", "-w", "w.ttl", "--json").stdout)
        == sed.load(tmp_path / "w.ttl").inspect().to_dict()
    )
    assert enquire("inspect").returncode == 2


def test_imports_are_met_among_the_files_given_and_the_rest_are_named(enquire, tmp_path):
    (tmp_path / "a.ttl").write_text(PREFIXES + ":a owl:imports :b, :b2, :missing, <file:///elsewhere/c.ttl> .")
    (tmp_path / "b.ttl").write_text(PREFIXES + ":b a owl:Ontology ; owl:versionIRI :b2 .")
    (tmp_path / "c.ttl").write_text(PREFIXES + ":jug1 a :Jug .")
    assert [each.message for each in sed.load(tmp_path).notices] == ["the import of urn:t:missing was skipped"]
    done = enquire("interpret", "Wash the jug.", "-w", "a.ttl", "-w", "c.ttl", "--json")
    assert (json.loads(done.stdout)["status"], done.stderr.count("[import-skipped]")) == ("ok", 3)


def test_a_file_with_no_facts_is_remarked_on(tmp_path):
    (tmp_path / "w.ttl").write_text("# to do\n")
    assert [each.code for each in sed.load(tmp_path / "w.ttl").notices] == ["empty-world"]
    assert sed.load().notices == ()


def test_names_from_the_common_vocabularies():
    scenario = world(':a a :Lamp ; <https://schema.org/name> "Luxo" ; :isHostedBy :p . :b a :Lamp . :p a :Pole .')
    assert filling(scenario.interpret("Dim Luxo.")) == filling(scenario.interpret("Dim the lamp on the pole.")) == {"a"}


def test_a_large_file_reports_its_progress(tmp_path):
    (tmp_path / "w.nt").write_text("".join(f"<urn:t:a{n}> <urn:t:in> <urn:t:b> .\n" for n in range(45_000)))
    reports = []
    sed.load(tmp_path / "w.nt", progress=lambda stage, done: reports.append((stage.split()[0], done)))
    reading = [done for stage, done in reports if stage == "reading"]
    assert (0 < reading[0] < reading[-1] == 1, reports[-1]) == (True, ("indexing", 1))


def test_the_adjectives_of_a_table_are_listed(tmp_path):
    (tmp_path / "lamps.csv").write_text("Name,Colour\nAster,white\nBirch,black\n")
    assert listed(sed.load(tmp_path / "lamps.csv").inspect().adjectives) == {("white", "colour"), ("black", "colour")}
