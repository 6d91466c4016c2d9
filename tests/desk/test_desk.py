import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import codes, filling, heads, referent, world

import sed


@pytest.mark.parametrize(
    ("text", "turtle", "head", "rule"),
    [
        ("Ross opened the door of the barn.", "", "door", "restrictions"),
        ("Ross saw the man with the telescope.", ":m a :Man ; :with [ a :Telescope ] .", "man", "referential-success"),
        ("Ross baked a cake with candles.", "[] a :Cake ; :with [ a :Candle ] .", "cake", "exemplar"),
        ("Ross discussed a plan on the beach.", "[] a :Discuss ; :on [ a :Beach ] .", "discussed", "exemplar"),
        ("The women kept the dogs on the beach.", "", "kept", "verb-expectation"),
        ("The women discussed the dogs on the beach.", "", "dogs", "last-expected-case"),
        ("Ross saw the man with the telescope.", "", "saw", "avoid-reference-failure"),
        ("Ross saw a man with a telescope.", "", "saw", "tied"),
    ],
)
def test_each_line_of_table_1_decides_in_its_turn(text, turtle, head, rule):
    (attachment,) = world(turtle).interpret(text, policy="table1").attachments
    assert (attachment.head.text, attachment.rule) == (head, rule)
    assert attachment.evidence
    assert [step.name for step in attachment.steps if step.decided] == [rule]


TWO_BLOCKS = ":t a :Table . :x a :Box ; :on :t . :b a :Block ; :in :x . :c a :Block ."


@pytest.mark.parametrize(
    ("text", "turtle", "head", "rule"),
    [
        ("Put the block in the box on the table.", TWO_BLOCKS, "Put", "unique-reference"),
        ("Put the block in the box on the table.", TWO_BLOCKS.replace(" ; :on :t", ""), "Put", "references-succeed"),
        ("Open the window for me.", "", "Open", "circumstances-prefer-verb"),
        ("Wash the cup on the tray near the sink.", "", "tray", "nearest-site"),
    ],
)
def test_the_refinements_decide_in_their_turn(text, turtle, head, rule):
    attachment = world(turtle, closed=bool(turtle)).interpret(text).attachments[-1]
    assert (attachment.head.text, attachment.rule) == (head, rule)


def test_evidence_cites_the_chain_of_facts(flat):
    (attachment,) = flat.interpret("Fetch the key in the office.").attachments
    assert "key1 in drawer1, desk1 hasPart drawer1, desk1 in office" in attachment.evidence[-1]


def test_an_entry_may_let_a_case_outrank_reference():
    cellar = world(":w1 a :Wine ; :in :cellar . :w2 a :Wine ; :in :kitchen .")
    refined = cellar.interpret("Find the wine in the cellar.")
    assert (heads(refined), refined.attachments[0].rule, filling(refined)) == (
        "in>find",
        "verb-outranks-reference",
        {"w1"},
    )
    assert heads(cellar.interpret("Find the wine in the cellar.", policy="table1")) == "in>wine"


def test_exemplars_are_counted_only_under_the_full_policy():
    beach = world(":b a :Beach . [] a :Dog ; :on :b . " + " ".join(f":t{n} a :Discuss ; :on :b ." for n in range(5)))
    text = "The women discussed a dog on the beach."
    assert heads(beach.interpret(text)) == "on>discussed"
    assert heads(beach.interpret(text, policy="table1")) == "on>dog"


def test_an_exemplar_may_be_of_a_similar_kind():
    kinds = ":Flan rdfs:subClassOf :Pudding . :Trifle rdfs:subClassOf :Pudding . [] a :Trifle ; :with [ a :Spoon ] ."
    assert heads(world("").interpret("Ross ate a flan with a spoon.")) == "with>ate"
    assert heads(world(kinds).interpret("Ross ate a flan with a spoon.")) == "with>flan"


def test_a_command_that_does_something_beats_one_that_is_already_so():
    # The key is in the box that is near the lamp, so the reading that leaves it there loses.
    scene = world(":k a :Key ; :in :b . :b a :Box ; :near :l . :l a :Lamp .", closed=True)
    result = scene.interpret("Put the key in the box near the lamp.")
    assert (result.status, heads(result), result.attachments[1].rule) == ("ok", "in>key near>put", "does-something")


def test_bracketings_that_do_the_same_thing_are_no_tie():
    scene = world(":c a :Cup ; :near :b ; :on :t . :b a :Book ; :on :t . :t a :Table .", closed=True)
    assert scene.interpret("Wash the cup near the book on the table.").status == "ok"


def test_only_the_outermost_phrase_must_be_unique():
    scene = world(":r1 a :Rabbit ; :in :h1 . :r2 a :Rabbit . :h1 a :Hat . :h2 a :Hat .", closed=True)
    result = scene.interpret("Feed the rabbit in the hat.")
    assert (result.status, referent(result, "rabbit"), referent(result, "hat")) == ("ok", {"r1"}, {"h1"})


def test_the_object_settles_which_source_is_meant(flat):
    result = flat.interpret("Take the lid off the mug.")
    assert (result.status, heads(result), filling(result, "source")) == ("ok", "off>take", {"mug1"})


@pytest.mark.parametrize("closed", [True, False])
@pytest.mark.parametrize(
    "text", ["Switch on the fan in the attic.", "In the attic, switch on the fan.", "Switch the fan on in the attic."]
)
def test_a_place_restricts_the_object_of_a_command(text, closed):
    result = world(":f a :Fan ; :in :garage . :garage a :Room . :attic a :Room .", closed=closed).interpret(text)
    assert (result.status, filling(result)) == ("failed" if closed else "ok", set())
    assert ("no-referent" if closed else "unresolved") in codes(result)


def test_a_compulsory_case_must_be_filled(flat):
    result = flat.interpret("Put the red mug.")
    assert (result.status, codes(result)) == ("failed", {"missing-case"})


def test_inherited_slot_restrictions_remove_a_site():
    schema = """:Lift rdfs:subClassOf :Handling . :Beam rdfs:subClassOf :Hoist . :Label a owl:Class .
        :Handling rdfs:subClassOf [ owl:onProperty :instrument ; owl:allValuesFrom :Hoist ] .
        :Engine rdfs:subClassOf [ owl:onProperty :hasPart ; owl:allValuesFrom :Label ] ."""
    assert world("").interpret("Lift an engine with a beam.").status == "tied"
    for noun, expected in (("beam", "with>lift"), ("label", "with>engine")):
        result = world(schema).interpret(f"Lift an engine with a {noun}.")
        assert (result.status, heads(result)) == ("ok", expected)


def test_the_winning_attachment_settles_the_senses(empty):
    senses = [
        empty.interpret(text).meaning[0].sense for text in ("Search the room for the key.", "Search for the key.")
    ]
    assert senses == ["search.searching", "search.seeking"]
    tool = empty.interpret("Cut the bread with the saw.").meaning[0].roles[1].filler
    assert tool.senses and not any(sense.startswith("proverb") for sense in tool.senses)


def test_verb_senses_are_capped_and_that_is_reported(tmp_path):
    words = tmp_path / "many.lex"
    words.write_text("verb glorp : acting\n" * 9)
    assert "senses-capped" in codes(sed.load(words=[words]).interpret("Glorp the box."))


@pytest.mark.parametrize(
    ("text", "head"),
    [
        ("Take the keys on the table that are red.", "keys"),
        ("Take the keys on the table that is red.", "table"),
        ("Meet the owner of the car who smiled.", "owner"),
        ("Ross said that Ann will leave yesterday.", "said"),
        ("Ross said that Ann left yesterday.", "left"),
        ("Take the cup that is on the table quickly.", "Take"),
    ],
)
def test_relative_clauses_and_adverbs_are_placed_by_the_desk(empty, text, head):
    assert empty.interpret(text).decisions[-1].head.text == head


def test_the_world_places_a_relative_clause():
    text = "Take the cup on the tray that is red."
    for red, head in ((":c", "cup"), (":t", "tray")):
        scene = world(f':c a :Cup ; :on :t . :t a :Tray . {red} :colour "red" .', closed=True)
        assert scene.interpret(text).decisions[0].head.text == head


@pytest.mark.parametrize(
    ("text", "role"),
    [("Find the boy that Ann gave the book.", "recipient"), ("Find the book that Ann gave the boy.", "theme")],
)
def test_restrictions_find_the_gap(empty, text, role):
    clause = empty.interpret(text).meaning[0].roles[0].filler.roles[0].filler
    assert [each.role for each in clause.roles if each.filler.sort == "gap"] == [role]


def test_particle_or_preposition(empty):
    bill, hill = (empty.interpret(f"Ross ran up the {noun}.") for noun in ("invoice", "hill"))
    assert (bill.meaning[0].verb, heads(bill), bill.decisions[0].role) == ("run up", "", "particle")
    assert (hill.meaning[0].verb, heads(hill), hill.attachments[0].rule) == ("run", "up>ran", "restrictions")


def test_a_verb_said_once_may_be_meant_twice(flat):
    result = flat.interpret("Put the red mug on the desk and the blue mug on the table.")
    assert [(filling(result, "theme", at), filling(result, "goal", at)) for at in (0, 1)] == [
        ({"mug1"}, {"desk1"}),
        ({"mug2"}, {"table1"}),
    ]


@pytest.mark.parametrize("policy", ["full", "table1", "ask"])
def test_forty_phrases_in_a_row(empty, policy):
    result = empty.interpret("Put the cup" + " in the box on the table" * 20, policy=policy)
    assert len(result.attachments) == 40
    assert result.status == ("tied" if policy == "ask" else "ok")


def test_one_decision(empty):
    assert [empty.attach(verb, "dogs", "on", "beach").attachments[0].site for verb in ("kept", "discussed")] == [
        "verb",
        "noun",
    ]
    known = world(":m a :Man ; :with [ a :Telescope ] .").attach("saw", "man", "with", "telescope")
    assert known.attachments[0].rule == "referential-success"
    tied = empty.attach("saw", "man", "with", "telescope")
    assert (tied.status, tied.answer("the man").attachments[0].site) == ("tied", "noun")


HOLDERS = {"crate": "in", "jar": "in", "bench": "on"}


@st.composite
def scenes(draw):
    """Things of a few kinds, each perhaps in or on an earlier one."""
    kinds = [
        "bench",
        "bench",
        *draw(st.lists(st.sampled_from(["crate", "jar"]), min_size=2, max_size=4)),
        "coin",
        "coin",
    ]
    held_by = {}
    for thing in range(2, len(kinds)):
        holder = draw(st.integers(-1, min(thing, len(kinds) - 2) - 1))
        if holder >= 0:
            held_by[thing] = holder
    return kinds, held_by, ["coin", *draw(st.lists(st.sampled_from(sorted(HOLDERS)), min_size=2, max_size=4))]


@given(scenes())
def test_a_run_is_decided_as_listing_every_tree_would_decide_it(scene):
    kinds, held_by, nouns = scene

    def holders(thing):
        return {held_by[thing]} | holders(held_by[thing]) if thing in held_by else set()

    def meanings(run):
        if len(run) == 1:
            return [{thing for thing, kind in enumerate(kinds) if kind == run[0]}]
        return [
            {thing for thing in left if holders(thing) & right}
            for cut in range(1, len(run))
            for left in meanings(run[:cut])
            for right in meanings(run[cut:])
        ]

    acts = {
        (*theme, *goal)
        for cut in range(1, len(nouns))
        for theme in meanings(nouns[:cut])
        for goal in meanings(nouns[cut:])
        if len(theme) == len(goal) == 1
    }
    acts = {(theme, goal) for theme, goal in acts if goal not in holders(theme)} or acts
    turtle = " ".join(f":o{thing} a :{kind.title()} ." for thing, kind in enumerate(kinds))
    turtle += " ".join(f":o{thing} :{HOLDERS[kinds[holder]]} :o{holder} ." for thing, holder in held_by.items())
    result = world(turtle, closed=True).interpret("put the coin" + "".join(f" {HOLDERS[n]} the {n}" for n in nouns[1:]))
    assert (result.status == "ok") == (len(acts) == 1)
    if acts:
        (theme,), (goal,) = filling(result), filling(result, "goal")
        assert (int(theme[1:]), int(goal[1:])) in acts
