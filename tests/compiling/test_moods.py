"""A noun phrase picks out the same things whether it is asked about, commanded or told of."""

import random

import pytest
from support import short, world

MAKERS = {"Breeze": "Japan", "Gale": "Chile", "Zephyr": "Japan"}
ROOMS = ["den", "hall", "attic"]


def fans(seed):
    """Eight fans, as plain data. No two have the same price or weight."""
    chance = random.Random(seed)
    prices, weights = chance.sample(range(10, 99), 8), chance.sample(range(1, 20), 8)
    return [
        {
            "id": f"fan{at}",
            "price": prices[at],
            "weight": weights[at],
            "year": chance.randrange(2015, 2024),
            "colour": chance.choice(["white", "black"]),
            "maker": chance.choice(sorted(MAKERS)),
            "room": ROOMS[at % 3],
            "blades": chance.randrange(2, 6),
        }
        for at in range(8)
    ]


def shop(every):
    lines = [f':{name} a :Maker ; rdfs:label "{name}" ; :country "{land}" .' for name, land in MAKERS.items()]
    lines += [f":{room} a :Room ." for room in ROOMS]
    for fan in every:
        lines.append(
            ':{id} a :Fan ; :state "on" ; :price {price} ; :weight {weight} ; :releaseYear {year} ;'
            ' :colour "{colour}" ; :madeBy :{maker} ; :in :{room} .'.format(**fan)
        )
        lines += [f":{fan['id']} :hasPart [ a :Blade ] ." for _ in range(fan["blades"])]
    return world("\n".join(lines))


def phrase(chance, every):
    """Some words, and the fans that they mean, worked out without the interpreter."""
    one, mean = chance.choice(every), sum(fan["price"] for fan in every) / len(every)
    before, fits_before = chance.choice([("", bool), (f"{one['colour']} ", lambda fan: fan["colour"] == one["colour"])])
    after, fits_after = chance.choice(
        [
            ("", bool),
            (f" in the {one['room']}", lambda fan: fan["room"] == one["room"]),
            (f" that are not in the {one['room']}", lambda fan: fan["room"] != one["room"]),
            (f" with a price over {one['price'] - 1}", lambda fan: fan["price"] >= one["price"]),
            (f" that cost less than {one['price'] + 1}", lambda fan: fan["price"] <= one["price"]),
            (f" whose weight is at least {one['weight']}", lambda fan: fan["weight"] >= one["weight"]),
            (" whose price is above the average", lambda fan: fan["price"] > mean),
            (f" made by {one['maker']}", lambda fan: fan["maker"] == one["maker"]),
            (f" released before {one['year'] + 1}", lambda fan: fan["year"] <= one["year"]),
            (f" with more than {one['blades'] - 1} blades", lambda fan: fan["blades"] >= one["blades"]),
            (f" that have exactly {one['blades']} blades", lambda fan: fan["blades"] == one["blades"]),
            (" with a weight between 3 and 15", lambda fan: 3 <= fan["weight"] <= 15),
        ]
    )
    pool = [fan for fan in every if fits_before(fan) and fits_after(fan)]
    words, key, count = chance.choice(
        [
            (f"the {before}fans{after}", None, None),
            (f"the {before}fans{after}", None, None),
            (f"the cheapest {before}fan{after}", lambda fan: fan["price"], 1),
            (f"the two heaviest {before}fans{after}", lambda fan: -fan["weight"], 2),
            (f"the {before}fan with the highest price{after}", lambda fan: -fan["price"], 1),
        ]
    )
    words = words.replace("that are", "that is").replace("that have", "that has") if count == 1 else words
    words = words.replace("that cost", "that costs") if count == 1 else words
    meant = {fan["id"] for fan in sorted(pool, key=key)[:count]} if key else {fan["id"] for fan in pool}
    return (words, meant, count == 1) if len(meant) >= (count or 2) else phrase(chance, every)


@pytest.mark.parametrize("seed", range(6))
def test_a_phrase_means_the_same_in_each_mood(seed):
    every, chance = fans(seed), random.Random(seed)
    scenario = shop(every)
    for words, meant, is_one in (phrase(chance, every) for _ in range(10)):
        asked = scenario.interpret(f"List {words}.").found
        commanded = [effect.entity for effect in scenario.interpret(f"Switch off {words}.").effects]
        told = scenario.interpret(f"{words} {'is' if is_one else 'are'} broken. Which fans are broken?").found
        assert [short(each or ()) for each in (asked, commanded, told)] == [meant] * 3, words


def test_a_command_adds_only_the_outermost_node():
    scenario = shop(fans(0))
    (asked,) = scenario.interpret("List the fan with the highest price.").forms
    assert scenario.interpret("Switch off the fan with the highest price.").forms == (f"set(state of {asked}, off)",)
