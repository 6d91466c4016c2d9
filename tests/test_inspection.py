import json
import re

from support import PREFIXES, filling, short, world

import sed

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
