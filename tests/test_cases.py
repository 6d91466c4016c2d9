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
