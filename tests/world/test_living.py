import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from support import PREFIXES, filling, heads, world

import sed

pytestmark = pytest.mark.slow

PUT = "Put the block in the box on the table."


def test_a_fact_added_or_removed_changes_the_reading_and_not_the_old_scenario():
    inside, upon = PREFIXES + ":block1 :in :box1 .", PREFIXES + ":box1 :on :table1 ."
    first = world(":block1 a :Block ; :in :box1 . :box1 a :Box . :table1 a :Table .", closed=True)
    second = first.without_facts(turtle=inside).with_facts(turtle=upon)
    assert heads(second.interpret(PUT)) == "in>put on>box"
    assert heads(first.interpret(PUT)) == "in>block on>put"


def test_removing_a_fact_that_is_not_stated_is_an_error():
    with pytest.raises(sed.SedError, match="does not state <urn:t:a> <urn:t:in> <urn:t:b>"):
        world(":a a :Mug .").without_facts(turtle=PREFIXES + ":a :in :b .")


def test_a_thing_that_is_gone_takes_its_names_along():
    facts = ':a a :Mug ; rdfs:label "Excalibur" .'
    scenario = world(facts + ":b a :Mug .", closed=True)
    assert filling(scenario.interpret("Wash Excalibur.")) == {"a"}
    assert scenario.without_facts(turtle=PREFIXES + facts).interpret("Wash Excalibur.").status == "failed"


AXIOMS = {
    "plain": ":holds rdfs:domain :Box .",
    "defined": """:in a owl:TransitiveProperty . :Gem rdfs:subClassOf [ owl:onProperty :colour ; owl:hasValue "red" ] .
        :Stowaway owl:equivalentClass [ owl:onProperty :in ; owl:hasValue :t3 ] .""",
}
TEXTS = [
    "Wash all the mugs in a box.",
    "Wash every red mug.",
    "Open all the boxes with a gem.",
    "Take every stowaway.",
    "Wash all the mugs on a box in a room.",
    "Take Bob.",
    "Take the mug in t 3.",
]


def random_fact(chance):
    first, second = (f":t{chance.randrange(8)}" for _ in range(2))
    return chance.choice(
        [
            f"{first} a :{chance.choice(['Mug', 'Box', 'Gem', 'Room'])} .",
            *[f"{first} :{chance.choice(['in', 'in', 'on', 'holds'])} {second} ."] * 3,
            f'{first} :colour "{chance.choice(["red", "blue"])}" .',
            f'{first} rdfs:label "Bob" .',
        ]
    )


@pytest.mark.parametrize("axioms", AXIOMS)
@pytest.mark.parametrize("ballast", [0, 520])
def test_a_world_changed_fact_by_fact_answers_as_one_loaded_whole(axioms, ballast):
    """With ballast, the tables and sets are large enough to be patched and remembered."""
    chance = random.Random(ballast)
    fixed = AXIOMS[axioms] + "".join(f":m{n} a :Mug ; :in :b{n} . :b{n} a :Box ; :in :hall ." for n in range(ballast))
    facts = {random_fact(chance) for _ in range(20)}
    living = world(fixed + "".join(facts))
    for step in range(40 if ballast else 150):
        fact = chance.choice(sorted(facts)) if step % 2 else random_fact(chance)
        living = (living.without_facts if fact in facts else living.with_facts)(turtle=PREFIXES + fact)
        facts ^= {fact}
        whole = world(fixed + "".join(facts))
        for text in chance.sample(TEXTS, 3):
            assert living.interpret(text).to_dict() == whole.interpret(text).to_dict(), (step, fact, text)


def test_nearness_among_many_things_is_as_among_few():
    chance = random.Random(1)
    places = {f"{kind}{n}": (chance.uniform(-20, 20), chance.uniform(-20, 20)) for kind in "ct" for n in range(80)}
    turtle = "".join(
        f":{k} a :{'Cup' if k[0] == 'c' else 'Tray'} ; sed:x {x:f} ; sed:y {y:f} ." for k, (x, y) in places.items()
    )
    near = {
        cup
        for cup, here in places.items()
        for tray, there in places.items()
        if (cup[0], tray[0]) == ("c", "t") and abs(complex(*here) - complex(*there)) <= 2
    }
    scenario = world(turtle + "[] sed:nearWithin 2 .", closed=True)
    assert filling(scenario.interpret("Wash all the cups near a tray.")) == near


def test_threads_share_a_world_while_it_changes():
    def hear(scenario, number):
        changed = scenario.with_facts(
            turtle=PREFIXES + f":new{number} a :Mug ; :in :box{number} . :box{number} a :Box ."
        )
        texts = ("Close the window in the bedroom.", "Wash all the mugs in a box.", "Dim the lamp.")
        found = [each.interpret(text).to_dict() for each in (scenario, changed) for text in texts]
        return found, changed.query("(a ?x (mug ?x (in=(a ?y (box ?y)))))")

    alone = [hear(sed.load(scenario="flat"), number) for number in range(24)]
    shared = sed.load(scenario="flat")
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda number: hear(shared, number), range(24))) == alone
