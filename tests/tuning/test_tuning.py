import json
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, clause

import sed
from sed.tuning import graph


def rules(numbers):
    return tuple(sorted(f"r{each}" for each in numbers))


FIGURE_9 = {
    (rules(wrong), rules(right)): weight
    for first, second, forward, back in (
        ("35", "124", 1230, 507),
        ("7", "6", 1321, 1020),
        ("48", "137", 922, 678),
        ("8", "9", 874, 466),
    )
    for wrong, right, weight in ((first, second, forward), (second, first, back))
}
T1, T2 = rules("124578"), rules("123568")


def test_the_scores_of_figure_9():
    scores = graph.rule_preferences(graph.minimal_edges(FIGURE_9))
    published = [0.59, 0.88, -0.29, 0.29, -0.88, 0.26, -0.03, -0.45]
    assert [scores[f"r{number}"] for number in range(1, 9)] == pytest.approx(published, abs=0.01)
    assert [graph.syntactic_preference(tree, scores) for tree in (T1, T2)] == pytest.approx([0.40, 0.11], abs=0.02)


def test_differences_are_of_multisets():
    assert graph.priority_pairs(T1, [T2, T1]) == [(rules("36"), rules("47"))]
    assert graph.difference(rules("1112"), rules("13")) == rules("112")


def test_the_edges_of_figure_3_subsume_their_combination():
    parts = {(rules("123"), rules("45")): 1, (rules("6"), rules("7")): 2, (rules("8"), rules("9")): 3}
    pati = graph.minimal_edges(parts | {(rules("12368"), rules("4579")): 10})
    assert pati == {edge: weight + 10 for edge, weight in parts.items()}
    assert (graph.ambiguity_complexity(pati, 4), graph.frequency_ratio(pati, (rules("6"), rules("7")))) == (9, 0)
    assert graph.frequency_ratio(FIGURE_9, (rules("8"), rules("9"))) == 466 / 874


SETS = st.text("123", max_size=4).map(rules)


@given(st.dictionaries(st.tuples(SETS, SETS), st.integers(1, 9), max_size=12))
def test_minimal_edges_are_those_of_the_definitions(edges):
    def subsumes(one, other):
        return not any(map(graph.difference, one, other))

    assert graph.minimal_edges(edges) == {
        edge: sum(weight for other, weight in edges.items() if subsumes(edge, other))
        for edge in edges
        if not any(other != edge and subsumes(other, edge) for other in edges)
    }


def attachment_type(found):
    return next(
        each for each in found.types if {"verb-attachment", "noun-attachment"} <= {*each.preferred, *each.rejected}
    )


def test_tuning_on_trees(enquire, tmp_path):
    trees = [clause("opened", noun, "with", "key", to_verb) for noun, to_verb in (("door", 1), ("gate", 1), ("jar", 0))]
    (tmp_path / "t.conllu").write_text("".join(trees))
    found = sed.tune(tmp_path / "t.conllu", write_scores=tmp_path / "own.scores")
    kind = attachment_type(found)
    assert (kind.preferred, kind.weight, kind.reverse_weight, kind.ratio) == (("verb-attachment",), 2, 1, 0.5)
    assert kind.reverse_examples == ("They opened the jar with the key",)
    assert found.scores["verb-attachment"] > 0 > found.scores["noun-attachment"]
    assert (found.accuracy[-1].covered, found.accuracy[-1].rule_preference) == (1, pytest.approx(2 / 3))
    assert sed.load(scores=tmp_path / "own.scores").interpret("Open the door.").status == "ok"
    report = enquire("tune", "t.conllu", "--test", "t.conllu", "--graph", "g.svg", "--jobs", 2).stdout
    assert "{verb-attachment} over {modifier, noun-attachment}: 2 to 1" in report.partition("rule splitting")[2]
    assert "noun-attachment" in "".join(ElementTree.parse(tmp_path / "g.svg").getroot().itertext())
    assert json.loads(enquire("tune", "t.conllu", "--json").stdout) == found.to_dict()


def test_tuning_on_tags_and_answers(enquire, tmp_path):
    (tmp_path / "a.md").write_text(
        "Fasten the hose with<?CTE attach head='hose' modi='with'?> the clamp.\n\nOpen a jar with a key."
    )
    assert (attachment_type(sed.tune(tmp_path / "a.md")).preferred, sed.tune(tmp_path / "a.md").sentences) == (
        ("modifier", "noun-attachment"),
        1,
    )
    for answers, asked in (("2\n", True), ("", False)):
        done = enquire("tune", "a.md", "--ask", "--write-marked", "m.jsonl", stdin=answers)
        assert ("Which is meant?" in done.stderr) == asked
    assert attachment_type(sed.tune(tmp_path / "m.jsonl")).ratio == 1


def test_format_1_opens_and_other_files_are_not_overwritten(tmp_path):
    corpus = ROOT / "tests" / "cases" / "marked-format-1.jsonl"
    assert attachment_type(sed.tune(corpus)).preferred == ("verb-attachment",)
    (tmp_path / "notes").write_text("Precious.")
    with pytest.raises(sed.SedError, match="not a marked corpus"):
        sed.tune(corpus, write_marked=tmp_path / "notes")
    with pytest.raises(sed.SedError, match="notes:1: this is no score"):
        sed.load(scores=tmp_path / "notes")


def test_scores_rank_the_readings_of_prose(tmp_path):
    text = "Several members expect the senators of both parties to approve new budgets in spring."
    roles = []
    for score in (5, -5):
        rules = f"rule verb-object-infinitive {score}\nrule infinitive {score}"
        (tmp_path / "s").write_text(f"format 1\nweight forest 6\nweight parser 6\n{rules}")
        roles.append([role.role for role in sed.load(scores=tmp_path / "s").interpret(text).meaning[0].roles])
    assert ["content" in each for each in roles] == [True, False]
