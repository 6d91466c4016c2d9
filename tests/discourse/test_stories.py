"""Stories and their questions, from cases/stories.txt; and what must hold of any story."""

import random

import pytest
from support import ROOT

import sed

LINES = (ROOT / "tests" / "cases" / "stories.txt").read_text(encoding="utf-8").splitlines()
STORIES = [line.split(" => ") for line in LINES if line and not line.startswith("#")]
TRUTHS = {"yes": True, "no": False, "?": None}


@pytest.mark.parametrize(("text", "answer"), STORIES, ids=[text[:60] for text, _ in STORIES])
def test_a_story(empty, text, answer):
    result = empty.interpret(text)
    assert result.status == "ok"
    if answer in TRUTHS:
        assert result.found is TRUTHS[answer]
    elif answer == "-":
        assert result.found == ()
    elif answer.replace(".", "").isdigit():
        assert result.found == (pytest.approx(float(answer)),)
    else:
        names, rows = answer.lower().split(", "), [str(row[0]).lower() for row in result.report().rows]
        assert len(rows) == len(names)
        assert all(any(name in row for row in rows) for name in names)


@pytest.mark.parametrize("seed", range(8))
def test_things_are_where_a_simple_model_has_them(empty, seed):
    chance, people, rooms = random.Random(seed), ["Ann", "Ben", "Carla"], ["hall", "garden", "kitchen"]
    places = {person: chance.choice(rooms) for person in people}
    story, holder, lying = [f"{person} went to the {room}." for person, room in places.items()], None, None
    for _ in range(12):
        person = chance.choice(people)
        if chance.random() < 0.5:
            places[person] = chance.choice(rooms)
            story.append(f"{person} {chance.choice(['walked', 'hurried', 'went back'])} to the {places[person]}.")
        elif holder == person:
            holder, lying = None, places[person]
            story.append(f"{person} {chance.choice(['dropped', 'put down'])} the lamp.")
        elif holder and places[holder] == places[person]:
            story.append(f"{holder} {chance.choice(['gave', 'handed'])} the lamp to {person}.")
            holder = person
        elif not holder and lying in (None, places[person]):
            holder = person
            story.append(f"{person} {chance.choice(['took', 'picked up'])} the lamp.")
    told = empty.told(" ".join(story))
    expected = places | ({"the lamp": places[holder] if holder else lying} if holder or lying else {})
    found = {thing: told.interpret(f"Where is {thing}?").found for thing in expected}
    assert found == {thing: (f"urn:sed:told:{room}_1",) for thing, room in expected.items()}


@pytest.mark.parametrize("seed", range(8))
def test_rules_give_their_closure_in_whatever_order_they_are_told(empty, seed):
    chance, words = random.Random(seed), ["brave", "clever", "polite", "famous", "honest", "lucky"]
    rules = [chance.sample(words, 3) for _ in range(6)]
    true = set(chance.sample(words, 2))
    story = [f"If someone is {a} and {b} then they are {c}." for a, b, c in rules] + [
        f"Ann is {e}." for e in sorted(true)
    ]
    chance.shuffle(story)
    for _ in rules:
        true |= {c for a, b, c in rules if {a, b} <= true}
    told = empty.told(" ".join(story))
    assert {word: told.interpret(f"Is Ann {word}?").found for word in words} == {e: e in true or None for e in words}


def test_the_village_is_told_wholly_in_english():
    village = sed.load(scenario="village")
    replies = [sed.Conversation(village).say(question).reply for question in village.examples]
    assert village.notices == ()
    assert replies[:3] == ["In the mill.", "The bakery.", "No."]
    assert (replies[4].split()[0], replies[5], replies[6][-14:]) == ("Seven", "I don't know.", "In the garden.")
