"""What is remembered, shared or skipped to save time must change no result. Times themselves are in benchmarks/."""

import gc
import random
import subprocess
import sys

import pytest
from support import PREFIXES, ROOT, filling, world

import sed
from sed.base.files import DATA
from sed.compiling import quantities, times
from sed.pipeline.language import english
from sed.pipeline.parsing import choosing
from sed.pipeline.parsing.clues import Clues
from sed.scenario import context_of
from sed.syntax.enquiries import Conventions
from sed.syntax.forest import parse_forest, within
from sed.syntax.trees import best_trees, bottom_up, parse_of, parses_of
from sed.words.morphology import plural_of
from sed.words.tokens import sentences
from sed.world.devices import Devices
from sed.world.world import World

pytestmark = pytest.mark.slow

AMBIGUOUS = [
    "time flies like an arrow",
    "put the light switch cover on the desk",
    "show the cook books that work in the kitchen",
    "open the can that holds paint then close it",
]


def lattice_of(text):
    return english().scanner.scan(sentences(text)[0].tokens, World())


def trees_of(lattice, **options):
    roots = parse_forest(english().grammar, lattice).roots
    return best_trees(roots, bottom_up(roots), 8, **options)


@pytest.mark.parametrize("text", AMBIGUOUS)
def test_a_bound_on_cost_loses_no_tree_that_is_within_it(text):
    lattice = lattice_of(text)
    costs = [tree.grammar_cost for tree in trees_of(lattice)]
    assert len(costs) > 1
    for bound in costs[1:]:
        cheaper = [cost for cost in costs if cost < bound]
        assert [t.grammar_cost for t in trees_of(within(lattice, bound)) if t.grammar_cost < bound] == cheaper
        assert [t.grammar_cost for t in trees_of(lattice, margin=bound - costs[0])] == cheaper


@pytest.mark.parametrize("text", AMBIGUOUS)
def test_trees_that_share_phrases_mean_what_each_means_alone(text):
    trees, conventions = trees_of(lattice_of(text), by_shape=True), Conventions(english().lexicon)
    assert list(parses_of(trees, conventions)) == [parse_of(tree, conventions) for tree in trees]


@pytest.mark.parametrize("text", AMBIGUOUS)
def test_the_search_for_a_rival_agrees_with_the_forest(text):
    lattice, parser = lattice_of(text), english().parser
    best, second = (tree.grammar_cost for tree in trees_of(lattice)[:2])
    assert not parser.has_rival(lattice, best, below=best + 1)
    assert parser.has_rival(lattice, best, below=second + 1)
    assert parser.has_rival(lattice, second, below=second)


@pytest.fixture(scope="module")
def workshops():
    path = ROOT / "tests" / "cases" / "workshop.ttl"
    return {"open": sed.load(path), "closed": sed.load(path, turtle="[] <urn:sed:closed> true .")}


@pytest.mark.parametrize(
    ("which", "text", "tries"),
    [
        ("closed", "Switch on the attic heater.", 0),
        ("closed", "Turn on the gazebo lantern switch.", 0),
        ("open", "Grab the blue radio.", 0),
        ("open", "Bring me the orange brush.", 0),
        ("closed", "Turn on ceiling strip open drain valve", 1),
        ("closed", "Switch on neither the toaster nor the kettle.", 1),
        ("open", "Bench light fifty percent", 1),
    ],
)
def test_a_sentence_is_parsed_again_only_if_that_could_help(workshops, monkeypatch, which, text, tries):
    made, second_try = [], choosing.second_try
    monkeypatch.setattr(choosing, "second_try", lambda *given: made.append(given) or second_try(*given))
    workshops[which].interpret(text)
    assert len(made) == tries


@pytest.mark.parametrize("which", ["open", "closed"])
def test_a_second_try_that_is_not_made_would_have_changed_nothing(workshops, monkeypatch, which):
    parts = [
        ["turn on", "switch", "make", "fetch", "take", "get", "find", "open", "put", "hey robot start", ""],
        ["the", "the", "a", "the blue", "the attic", "my office", ""],
        ["bench light", "radio", "brush", "bowl", "pump 2", "toaster", "drain valve", "studio", "kiln temperature"],
        ["", "", "red", "off", "50%", "a bit", "in the yard", "on the bench", "close gate", "and stop the wheel"],
    ]
    choose = random.Random(0).choice
    texts = [" ".join(map(choose, parts)) for _ in range(150)]
    results = [workshops[which].interpret(text).to_dict() for text in texts]
    assert sum(bool(each["effects"]) for each in results) > 10
    monkeypatch.setattr(Clues, "may_name_anything", True)
    monkeypatch.setattr("sed.pipeline.clauses._comes_to_nothing", lambda *_: False)
    assert [workshops[which].interpret(text).to_dict() for text in texts] == results


def test_the_quick_tests_pass_every_value_and_every_time(workshops):
    lexicon, devices = english().lexicon, Devices(context_of(workshops["open"]).world)
    names = ("LEVEL", "MEASURE", "FRACTION", "TIMING", "DAY", "CLOCK", "CLOCKPART", "MONTH", "HALF")
    others = [
        "5",
        "ten",
        "7:30",
        "2024",
        "the",
        "a",
        "and",
        "plus",
        "on",
        "brighter",
        "speed",
        "white",
        "armed",
        "bowl",
    ]
    pools, chance = [*map(lexicon.cues_in, names), *[others] * 5], random.Random(0)
    values = periods = 0
    for _ in range(3000):
        words = " ".join(chance.choice(chance.choice(pools)) for _ in range(chance.randint(1, 3))).split()
        value, period = quantities._read_value(words, lexicon, devices), times._period_in(words, lexicon)
        assert quantities.read_value(words, lexicon, devices) == value
        assert times.read_period(words, "", lexicon) == period
        values, periods = values + bool(value), periods + bool(period)
    assert min(values, periods) > 100


def test_the_quick_test_passes_every_inflection_of_a_phrase():
    lines = (DATA / "lexicon" / "wordnet" / "wordnet.txt").read_text(encoding="utf-8").splitlines()
    keys, lexicon = [line.partition("\t")[0].replace("_", " ") for line in lines], english().lexicon
    listed = random.Random(0).sample([each for each in keys if " " in each and each[0].isalpha()], 1500)
    forms = [each[1:] for each in keys if " " in each and each[0] == "!"]
    forms += [form for each in listed for form in (each, plural_of(each), each + "er", each + each[-1] + "est")]
    found = [each for each in forms if any(lexicon._nouns(each)) or any(lexicon._modifiers(each))]
    assert len(found) > 2000
    assert [each for each in found if not lexicon.readings(each)] == []


def test_the_results_that_spell_out_their_json_have_every_field():
    result = sed.load(scenario="flat").interpret("Put the red mug in the box on the table.")
    (frame,), attachment = result.meaning, result.attachments[0]
    for value in (frame, frame.roles[0], frame.roles[0].filler, attachment, attachment.steps[0], result.referents[0]):
        assert list(value.to_dict().items()) == list(sed.results._Value.to_dict(value).items())


def test_wordnet_finds_every_entry_wherever_it_lies_in_its_block():
    lines = (DATA / "lexicon" / "wordnet" / "wordnet.txt").read_text(encoding="utf-8").splitlines()
    lemmas = [line.partition("\t")[0] for line in lines if line[0].isalnum()]
    start, wordnet = random.Random(0).randrange(len(lemmas) - 3000), english().lexicon.wordnet
    for lemma in (lemmas[0], *lemmas[start : start + 3000], lemmas[-1]):
        assert wordnet.entry(lemma.replace("_", " ")), lemma
        assert not wordnet.entry(lemma + "qq")
        assert "_" not in lemma or wordnet.begins_phrase(lemma.partition("_")[0])


@pytest.mark.parametrize("axiom", [":keeps rdfs:subPropertyOf sed:in .", ':keeps rdfs:label "inside" .'])
def test_what_one_world_says_of_a_property_does_not_reach_another(axiom):
    facts, text = ":mug1 a :Mug ; :keeps :box . :mug2 a :Mug . :box a :Box .", "Wash the mug in the box."
    for _ in range(2):
        assert world(facts, closed=True).interpret(text).status != "ok"
        result = world(facts + axiom, closed=True).interpret(text)
        assert (result.status, filling(result)) == ("ok", {"mug1"})


@pytest.mark.parametrize("changes", [5, 60])
def test_a_large_set_catches_up_with_the_changes_that_it_missed(changes):
    text = "Wash all the mugs in a box."
    living = world("".join(f":m{n} a :Mug ; :in :b{n} . :b{n} a :Box ." for n in range(300)))
    assert len(filling(living.interpret(text))) == 300
    for n in range(changes):
        living = living.without_facts(turtle=f"{PREFIXES} :m{n} :in :b{n} .")
    living = living.with_facts(turtle=f"{PREFIXES} :m0 :in :b7 .")
    assert filling(living.interpret(text)) == {f"m{n}" for n in (0, *range(changes, 300))}


@pytest.mark.parametrize("is_on", [True, False])
def test_the_collector_is_left_as_it_was_found(is_on):
    (gc.enable if is_on else gc.disable)()
    try:
        sed.load(scenario="flat").interpret("Radio on.")
        assert gc.isenabled() is is_on
    finally:
        gc.enable()


def test_interpreting_imports_neither_the_checker_nor_the_large_libraries():
    heavy = ("sed.authoring", "sed.tuning", "sed.learning", "rdflib", "owlready2", "openpyxl", "markdown_it")
    code = f"""import sys, sed.cli
sed.load(scenario="flat").interpret("Wash the red mug.")
print([name for name in {heavy} if name in sys.modules], "Checker" in dir(sed), sed.Checker.__name__)"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert done.stdout == "[] True Checker\n"
