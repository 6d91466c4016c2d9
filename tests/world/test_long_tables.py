"""A long table is kept by columns and its names in sorted lists. It must answer just as a short one does."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import sed
from sed.scenario import context_of
from sed.world.columnar import columns
from sed.world.names import key_for, spaced_words, words_of

pytestmark = pytest.mark.slow

WORDS = ["Ash", "ash tree", "McLeod", "Oak 7", "oak 70", "Oak 7 b", "Élan", "cup of tea", "A1", "07", "x-ray", ""]

QUESTIONS = [
    "Which tree is the most expensive?",
    "How many trees are in the den?",
    "What is the average price of each variety?",
    "What is the median price of each variety?",
    "How many trees are there for each variety?",
    "For each variety, what is the total price of the trees in the den?",
]


def orchard(seed):
    chance = random.Random(seed)
    rows = (
        [
            f"{chance.choice(WORDS)} {chance.randrange(40)}".strip(),
            chance.choice(WORDS),
            chance.choice(["den", "hall", "den; hall", ""]),
            chance.choice([f"${chance.uniform(0, 3000):,.2f}", f"{chance.randrange(20)}", "(5)", "n/a", "-$0.50"]),
        ]
        for _ in range(60)
    )
    return "\n".join(["name,variety,room,price", *(",".join(f'"{cell}"' for cell in row) for row in rows)])


@pytest.mark.parametrize("seed", range(4))
def test_a_table_is_the_same_world_however_it_is_kept(tmp_path, monkeypatch, seed):
    (path := tmp_path / "trees.csv").write_text(orchard(seed), encoding="utf-8")
    short = sed.load(path)
    monkeypatch.setattr(columns, "LONG_TABLE", 10)
    long = sed.load(path)
    one, other = context_of(short).world, context_of(long).world
    assert isinstance(other.facts.table("urn:sed:table:column:price"), columns.Column)
    assert set(one.stated) == set(other.stated)
    for _, predicate, value in one.stated:
        assert set(one.facts.subjects(predicate, value)) == set(other.facts.subjects(predicate, value))
    names = [" ".join(words_of(f"{word} {n}")[:end]) for word in WORDS for n in range(12) for end in (1, 2, 3, 4)]
    for name in {*names, "o", "oa", "ashtree", "tea", "tree"} - {""}:
        assert one.names.begins_name(name) == other.names.begins_name(name), name
        for section, key in (("key", key_for(name)), ("word", name), ("head", name), ("label head", name)):
            assert set(one.names.listed(section, key)) == set(other.names.listed(section, key)), (section, key)
    told = "<urn:sed:table:new> a <urn:sed:table:class:trees> ; <urn:sed:table:column:price> 9999 ."
    for question in QUESTIONS:
        assert short.interpret(question).found
        for pair in ((short, long), (short.with_facts(turtle=told), long.with_facts(turtle=told))):
            assert len({repr(each.interpret(question).found) for each in pair}) == 1


@given(st.lists(st.text("abAB019 -_\né٣", max_size=8), min_size=1, max_size=4))
def test_many_names_are_split_as_each_would_be(names):
    assert [line.split() for line in spaced_words(names).split("\n")] == [words_of(name) for name in names]


@given(
    st.lists(st.from_regex(r"-?\$?([1-9]\d?,\d\d\d|\d\d?)(\.\d\d?)?", fullmatch=True, alphabet="-$,.0123"), min_size=1)
)
def test_amounts_that_are_read_together_have_their_own_values(tmp_path_factory, cells):
    path = tmp_path_factory.getbasetemp() / "prices.csv"
    path.write_text("name,price\n" + "\n".join(f'r{n},"{cell}"' for n, cell in enumerate(cells)), encoding="utf-8")
    facts = context_of(sed.load(path)).world.facts
    found = [facts.objects(f"urn:sed:table:r{n}", "urn:sed:table:column:price") for n in range(len(cells))]
    for cell, values in zip(cells, found, strict=True):
        # The last row may be taken for a total.
        assert [each.number for each in values] in ([float(cell.replace("$", "").replace(",", ""))], [])
    assert all(found[:-1])


def test_progress_is_told_from_the_start(tmp_path):
    (path := tmp_path / "long.csv").write_text("name,size\n" + "".join(f"thing {n},{n % 9}\n" for n in range(20_000)))
    told = []
    sed.load(path, progress=lambda what, done: told.append((what.split()[0], done)))
    assert (told[0], told[-1]) == (("reading", 0), ("indexing", 1))
    assert list(dict.fromkeys(what for what, _ in told)) == ["reading", "typing", "indexing"]
