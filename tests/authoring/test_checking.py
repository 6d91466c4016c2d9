import json
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, codes, heads, world

import sed

LEVER = "Fasten the assembly with the lever."
TO_VERB = "<?CTE attach head='fasten' modi='with'?>"
MODEL = ("-s", "heavy-equipment")


@pytest.fixture(scope="module")
def equipment():
    return sed.load(scenario="heavy-equipment")


@pytest.fixture(scope="module")
def checker(equipment):
    return sed.Checker(equipment)


def found(checker, text, **options):
    return [(each.code, each.line, each.column) for each in checker.check(text, **options)]


def test_the_domain_model_decides_the_beam_and_asks_about_the_lever(equipment):
    beam = equipment.interpret("Lift the engine with the beam.")
    assert (beam.status, heads(beam), beam.attachments[0].rule) == ("ok", "with>lift", "restrictions")
    assert heads(equipment.interpret("Raise the engine with the filter.")) == "with>engine"
    assert equipment.interpret(LEVER).status == "tied"


@pytest.mark.parametrize(
    ("text", "code", "rewrite"),
    [
        (LEVER, "ambiguous-attachment", "Use the lever in order to fasten the assembly."),
        (LEVER, "ambiguous-attachment", "Fasten the assembly that has the lever."),
        ("Stop and inspect the engine.", "conjoined-verbs", "Stop the engine. Inspect the engine."),
        ("The pump starts and runs.", "conjoined-verbs", "The pump starts. The pump runs."),
        ("Stop the engine and keep it running.", "pronoun", "Stop the engine and keep the engine running."),
        ("Loosen a bolt. Remove it.", "pronoun", "Remove the bolt."),
        ("Remove the filter and check its gasket.", "pronoun", "Remove the filter and check the gasket of the filter."),
        (
            "Remove the cover of the pump that leaks.",
            "ambiguous-relative",
            "Remove the cover of the pump. The pump leaks.",
        ),
        ("Clean the drains.", "unapproved-word", "Clean the drain holes."),
        ("Utilize a wrench.", "unapproved-word", "Use a wrench."),
        ("Roll the mat.", "restricted-word", "Roll the floor mat."),
        ("Loosen the nut. Utilize it.", "pronoun", "Use the nut."),
    ],
)
def test_each_rule_offers_rewrites_that_check_clean(checker, text, code, rewrite):
    findings = checker.check(text)
    assert rewrite in next(each for each in findings if each.code == code).rewrites
    assert [again for each in findings for offered in each.rewrites for again in checker.check(offered)] == []


def test_a_rewrite_never_settles_another_ambiguity_unasked(checker):
    findings = checker.check("Loosen the nut. Stop and utilize it.")
    assert [each.rewrites for each in findings if each.code == "pronoun"] == [()]


@pytest.mark.parametrize(
    "text",
    [
        "Lift the engine with the beam.",
        "Stop the engine and open the valve.",
        "Remove the cover that you loosened.",
        "Remove the bolts of the cover that are loose.",
        "Drain the oil from the fuel tank.",
        "Put the floor mats under the machine.",
        "If the cover is damaged, replace the cover.",
        "Make sure that the valve is aligned with the pump.",
        "Engine removal",
    ],
)
def test_controlled_sentences_pass(checker, text):
    assert checker.check(text) == ()


def test_the_longest_nomenclature_phrase_wins(equipment):
    thing = equipment.interpret("Remove the oil pump drive shafts.").meaning[0].roles[0].filler
    assert (thing.noun, thing.plural, thing.qualities) == ("oil pump drive shaft", True, ())


@pytest.mark.parametrize(
    ("text", "verb"),
    [
        ("A key is required in order to unlock the steering wheel.", "be"),
        ("A key is required by the operator.", "require"),
        ("The hose is connected to the pump.", "connect"),
        ("The cover is damaged.", "damage"),
    ],
)
@pytest.mark.parametrize("policy", ["full", "ask"])
def test_passive_or_predicate_adjective(equipment, text, verb, policy):
    assert equipment.interpret(text, policy=policy).meaning[0].verb == verb


def test_a_restrictor_shows_what_is_inherited(equipment, enquire):
    assert "(SOURCE (*OR* Component Machine))" in equipment.restrictor("raised")
    shown = enquire("inspect", "lift", *MODEL).stdout
    assert ('((INSTRUMENT LiftingDevice) (PP "using" "with"))' in shown, "(FAIL (PP" in shown) == (True, True)
    assert enquire("inspect", "waltz", *MODEL).returncode == 2


def test_unknown_modifiers_may_be_denied():
    text = "Lift the engine for the operator."
    allowing, denying = (sed.load(scenario="heavy-equipment", unknown_modifiers=each) for each in ("allow", "deny"))
    assert found(sed.Checker(allowing), text) == []
    assert found(sed.Checker(denying), text) == [("unlicensed-modifier", 1, 17)]
    assert found(sed.Checker(denying), "Lift the engine with the beam.") == []
    assert "unlicensed" in codes(world('[] sed:unknownModifiers "deny" .').interpret(text))


@pytest.mark.parametrize("policy", ["full", "table1", "ask"])
@pytest.mark.parametrize("head", ["fasten", "assembly"])
@pytest.mark.parametrize("form", ["<?CTE attach head='{}' modi='with'?>", "<?CTE attach\nhead=’{}’ modi=’with’ >"])
def test_every_policy_honours_a_tag(equipment, policy, head, form):
    result = equipment.interpret(LEVER.replace("with", "with" + form.format(head)), policy=policy)
    assert (result.status, heads(result), result.attachments[0].rule) == ("ok", f"with>{head}", "tag")


def test_a_tag_chooses_a_sense(equipment):
    result = equipment.interpret("Make a seal<?CTE means sem='tightness'?>.")
    assert result.meaning[0].roles[0].filler.senses == ("tightness",)


@pytest.mark.parametrize(
    "text",
    [
        f"Tighten the assembly with{TO_VERB} the wrench.",
        f"Fasten the assembly to{TO_VERB} the frame.",
        "The operator fastens the hose to<?CTE attach head='operator' modi='to'?> the frame.",
        "Replace the hose<?CTE means sem='tightness'?>.",
        "Replace the hose<?CTE?>.",
    ],
)
def test_a_tag_that_no_longer_fits_is_reported(checker, text):
    assert ("stale-tag", 1, text.index("<") + 1) in found(checker, text)


MARKDOWN = """---
title: Close it.
---
# Close it.

> - Loosen the `it` *bolt*, then close
>   [it](http://example.org/it.).

    Close it.

```
Close it.
```
Box the on put. Close it. <!-- enquire: ignore pronoun -->

<!-- enquire: ignore -->
Close it.
Don&apos;t close it.
"""
XML = """<?xml version="1.0"?>
<!DOCTYPE task SYSTEM "task.dtd">
<task note="Close it."><title>Pump &product;</title>
<step>Close <b>it</b>.<note>Don&#39;t close it.</note></step><!-- Close it. -->
<codeblock>Close it.</codeblock></task>"""


def test_only_prose_is_checked_and_a_sentence_with_no_parse_stops_nothing(checker):
    assert found(checker, MARKDOWN, syntax="markdown") == [
        ("pronoun", 4, 9),
        ("pronoun", 7, 6),
        ("no-parse", 14, 12),
        ("pronoun", 18, 18),
    ]
    assert found(checker, XML, syntax="xml") == [("pronoun", 4, 16), ("pronoun", 4, 45)]
    assert found(checker, "Steps\n1. Open the valve\n2) Close it\r\n\r\n" + "very " * 400 + ". Close it.") == [
        ("pronoun", 3, 10),
        ("no-parse", 5, 1501),
        ("pronoun", 5, 2009),
    ]


PIECES = [
    "Close",
    "it",
    "with",
    "the",
    "seal",
    "and",
    "that",
    "stop",
    ".",
    "\n",
    "\n\n",
    "`",
    "*",
    "[",
    "&amp;",
    "- ",
    TO_VERB,
]


@given(st.lists(st.sampled_from(PIECES), max_size=14).map(" ".join), st.sampled_from(["text", "markdown"]))
def test_any_document_gets_findings_within_it(checker, text, syntax):
    for each in checker.check(text, syntax=syntax):
        assert 0 <= each.start < each.end <= len(text)
        assert (each.line, each.column) == (
            text.count("\n", 0, each.start) + 1,
            each.start - text.rfind("\n", 0, each.start),
        )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.slow
def test_answers_are_recorded_and_no_other_byte_changes(enquire, tmp_path, encoding):
    text = f"<doc>\r\n<!-- café --><p>{LEVER}  Replace the <b>seal</b>.</p>\r\n</doc>"
    path = tmp_path / "a.xml"
    path.write_bytes(text.encode(encoding))
    assert enquire("check", "a.xml", "-i", *MODEL, stdin="x\n1\n2\n").returncode == 0
    tagged = text.replace("with", "with" + TO_VERB).replace("seal", "seal<?CTE means sem='tightness'?>")
    assert path.read_bytes() == tagged.encode(encoding)
    assert "".join(ElementTree.fromstring(tagged).itertext()) == "".join(ElementTree.fromstring(text).itertext())
    assert "Which is meant" not in enquire("check", "a.xml", "-i", *MODEL).stderr
    enquire("check", "a.xml", "--strip-tags")
    assert path.read_bytes() == text.encode(encoding)


def test_a_tag_tells_apart_two_heads_of_one_spelling(checker):
    text = "Remove the cover of the cover that leaks."
    (finding,) = checker.check(text)
    answered = [text[: finding.end] + tag + text[finding.end :] for tag in finding.tags]
    assert [sed.load().interpret(each).decisions[0].head.start for each in answered] == [11, 24]
    assert [checker.check(each) for each in answered] == [(), ()]


def test_an_interrupted_run_loses_no_answer(tmp_path):
    path = tmp_path / "a.txt"
    path.write_text(f"{LEVER}\n{LEVER}\n")
    command = [sys.executable, "-m", "sed", "check", "-i", path, *MODEL]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as run:
        print(1, file=run.stdin, flush=True)
        next(line for line in run.stderr if "a.txt:2:" in line)
        run.kill()
    assert path.read_text() == LEVER.replace("with", "with" + TO_VERB) + f"\n{LEVER}\n"


def test_the_command_reports_in_three_formats_and_goes_on_past_a_bad_file(enquire, tmp_path):
    (tmp_path / "docs").mkdir()
    (tmp_path / "docs" / "a b.md").write_text("\nClose it.")
    (tmp_path / "bad.xml").write_text("<a>\n</b>")
    done = enquire("check", "docs", "--strict")
    assert (done.returncode, done.stdout.startswith("docs/a b.md:2:7: error [pronoun]")) == (1, True)
    done = enquire("check", "bad.xml", "docs", "--json", "--strict")
    assert (done.returncode, "bad.xml:2:3" in done.stderr, len(json.loads(done.stdout)["findings"])) == (2, True, 1)
    (result,) = json.loads(enquire("check", "docs", "--strict", "--format", "sarif").stdout)["runs"][0]["results"]
    assert result["locations"][0]["physicalLocation"] == {
        "artifactLocation": {"uri": "docs/a%20b.md"},
        "region": {"startLine": 2, "startColumn": 7},
    }


def test_a_config_file_turns_rules_off_and_names_a_glossary(enquire, tmp_path):
    (tmp_path / "a.txt").write_text("Close it. Tighten the gizmo.")
    (tmp_path / "terms.csv").write_text("Our terms\nTerm;Approved;Alternatives\ngizmo;No;clamp\n", encoding="utf-16")
    (tmp_path / "enquire.toml").write_text('format = 1\nignore = ["pronoun"]\nwords = ["terms.csv"]')
    assert enquire("check", "a.txt").stdout.splitlines()[1:] == ["  rewrite: Tighten the clamp.", "1 error, 0 notes"]
    (tmp_path / "enquire.toml").write_text('ignore = ["pronouns"]')
    assert 'no rule "pronouns"' in enquire("check", "a.txt").stderr
    (tmp_path / "terms.csv").write_text("term,part\ngizmo,thing")
    assert "terms.csv:2" in enquire("interpret", "Stop.", "--words", "terms.csv").stderr


def test_a_conversation_keeps_its_glossary(tmp_path):
    sed.Conversation(sed.load(words=[ROOT / "scenarios/heavy-equipment/glossary.csv"])).save(tmp_path / "c.json")
    turn = sed.Conversation.load(tmp_path / "c.json").say("Remove the relief valve.")
    assert turn.meaning[0].roles[0].filler.noun == "relief valve"


def test_a_file_that_is_not_read_does_not_pass_for_clean(enquire, tmp_path):
    (tmp_path / "a.txt").write_text("Stop the engine.\nStart\0 the engine.")
    run = enquire("check", "a.txt")
    assert (run.stdout.strip(), "a.txt:2" in run.stderr) == ("0 errors, 0 notes, 1 file not read", True)
