import json
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import PREFIXES, ROOT

import sed

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("text", "code", "place"),
    [
        ("", "empty", ""),
        (" ?! ", "empty", " ?! "),
        ("Box the on put.", "no-parse", "on"),
        ("Open the", "no-parse", "the"),
        ("Open the @ box", "no-parse", "@"),
        ("qwzx vbnm", "no-parse", "qwzx vbnm"),
        ("put the box " * 3334, "too-long", "put"),
        ("a" * 200_000, "too-long", "a"),
        ("Open the box" + " on the table" * 70, "too-complex", "table"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_text_gets_a_diagnostic_with_a_place_and_a_hint(flat, text, code, place):
    result = flat.interpret(text)
    error = result.diagnostics[-1]
    assert (result.status, error.code, error.span.text, error.severity) == ("failed", code, place, "error")
    assert error.hint


def test_what_was_understood_before_a_failure_is_kept(flat):
    result = flat.interpret("Switch on the radio. Of of of.")
    assert (result.status, [frame.verb for frame in result.meaning]) == ("failed", ["switch on"])


VOCABULARY = """the a every no two both one it them me you who what which that there is are was not n't can do have to
of in on with from near between except and or but than as more biggest taller red open off up back quickly here put take
give tell want switch contains standing owned mug mugs lamp box key desk left Anna 's 7 , . ? please blick"""
WORDS = VOCABULARY.split()


@settings(max_examples=400)
@given(st.lists(st.sampled_from(WORDS), max_size=9).map(" ".join), st.sampled_from(["full", "table1", "ask"]))
def test_any_words_get_a_result(flat, text, policy):
    result = flat.interpret(text, policy=policy)
    assert (result.status == "failed") == any(each.severity == "error" for each in result.diagnostics)
    assert json.loads(json.dumps(result.to_dict()))["status"] == result.status


@given(st.text(max_size=40))
def test_any_characters_get_a_result(flat, text):
    for each in flat.interpret(f"Open the {text} box").diagnostics:
        assert each.span.text == f"Open the {text} box"[each.span.start : each.span.end]


def test_output_is_the_same_whatever_the_hash_seed_or_the_order_of_triples(enquire):
    lines = sed.load(scenario="flat").graph().serialize(format="nt").splitlines()
    lines += ["[] a :Vase ; :on [ a :Stool ] .", '[] a :Vase ; :colour "red" .']
    texts = [
        "Dim the lamp.",
        "Wash the vase.",
        "Take a mug on a table in a room to the bed.",
        "Close all windows but one.",
    ]
    outputs = set()
    for seed in range(3):
        random.Random(seed).shuffle(lines)
        requests = "".join(json.dumps({"text": text, "world": PREFIXES + "\n".join(lines)}) + "\n" for text in texts)
        outputs.add(enquire("batch", stdin=requests, PYTHONHASHSEED=str(seed)).stdout)
    (output,) = outputs
    assert [json.loads(line)["status"] for line in output.splitlines()][:2] == ["tied", "tied"]


def test_a_damaged_or_unwritable_cache_changes_nothing(enquire, tmp_path):
    cache = tmp_path / "cache"
    expected = enquire("interpret", "Open the box.", SED_CACHE=str(cache)).stdout
    for path in cache.iterdir():
        path.write_text("{ not json")
    assert enquire("interpret", "Open the box.", SED_CACHE=str(cache)).stdout == expected
    assert enquire("interpret", "Open the box.", SED_CACHE=str(ROOT / "README.md" / "cache")).stdout == expected
    assert expected.startswith("ok")


def test_each_member_of_a_long_list_keeps_its_own_phrase(flat):
    items = {
        "the mug on the desk": "mug2",
        "the key in the drawer": "key1",
        "the book on the shelf": "book1",
        "the lamp in the bedroom": "lamp2",
        "the mug on the table": "mug1",
        "the key in the box": "key2",
        "the book on the bed": "book2",
        "the lamp on the desk": "lamp1",
        "the box under the bed": "box2",
    }
    result = flat.interpret(f"Fetch {', '.join(items)} and the box on the table.")
    fetched = [entity.rpartition(":")[2] for frame in result.meaning for entity in frame.entities("theme")]
    assert (result.status, fetched) == ("ok", [*items.values(), "box1"])


def test_a_sentence_that_takes_too_much_work_is_refused(flat, monkeypatch):
    text = "Put the mug" + " in the box on the table" * 4
    assert "too-complex" not in {each.code for each in flat.interpret(text).diagnostics}
    monkeypatch.setattr("sed.desk.budget.MAX_ATTACHMENTS_TRIED", 50)
    result = flat.interpret(text)
    assert (result.status, [each.code for each in result.diagnostics]) == ("failed", ["too-complex"])
