import json

import pytest
from support import ROOT

import sed

CASES = ROOT / "tests" / "cases"


def cases(name):
    return [json.loads(line) for line in (CASES / f"{name}.jsonl").read_text(encoding="utf-8").splitlines()]


@pytest.mark.parametrize("case", cases("papers") + cases("home"), ids=lambda case: case["id"])
def test_case(case):
    scenario = sed.load(CASES / "home.ttl") if case["id"].startswith("home") else sed.load(turtle=case.get("world", ""))
    result = scenario.interpret(case["text"], policy=case.get("policy", "full"))
    gold = case["gold"]
    assert result.status in gold.get("status", ["ok", "tied"])
    for want in gold.get("attachments", []):
        sites = [
            each.site for each in result.attachments if each.preposition.start <= want["at"] < each.preposition.end
        ]
        assert sites == [want["site"]]
    for want in gold.get("referents", []):
        named = [list(each.entities) for each in result.referents if each.head.start <= want["at"] < each.head.end]
        assert named == [want["entities"]]


# For each world: the fewest questions that may be right, and the most that may get a wrong answer.
FLOORS = {"museum.ttl": (29, 0), "clinic": (30, 0)}


@pytest.mark.parametrize("name", FLOORS)
def test_questions_about_a_plain_world(name):
    scenario, right, wrong = sed.load(CASES / name), [], []
    for case in cases(name.removesuffix(".ttl")):
        gold, found = case["gold"]["answer"], scenario.interpret(case["text"]).found
        wanted = gold if isinstance(gold, bool) else sorted(gold) if isinstance(gold, list) else pytest.approx([gold])
        if found is not None:
            is_right = (found if isinstance(found, bool) else sorted(found)) == wanted
            (right if is_right else wrong).append(case["text"])
    assert len(right) >= FLOORS[name][0]
    assert len(wrong) <= FLOORS[name][1], wrong
