import pytest
from support import codes, heads, short, world

import sed
from sed.pipeline.language import english, tentative_grammar, written_grammar
from sed.pipeline.parsing.clues import Clues
from sed.pipeline.parsing.tentative import Extras
from sed.syntax.forest import parse_forest
from sed.syntax.prose import against_speech
from sed.syntax.trees import best_trees, bottom_up, subtrees
from sed.tuning.candidates import lattice_of
from sed.words.tokens import sentences
from sed.world.world import World

RULES = english().grammar.rules


def rules_in_forest(text):
    language = english()
    (sentence,) = sentences(text)
    lattice = language.scanner.scan(sentence.tokens, World())
    ways = (way for node in bottom_up(parse_forest(language.grammar, lattice).roots) for way in node.ways.values())
    return {way.production.rule.name for way in ways if way.production.rule}


@pytest.mark.parametrize("rule", RULES, ids=lambda rule: rule.name)
def test_each_rule_parses_its_example(empty, rule):
    assert rule.name in rules_in_forest(rule.example)
    assert empty.interpret(rule.example).status != "failed"
    assert empty.interpret(rule.example, policy="ask").status != "failed"


@pytest.mark.parametrize("rule", written_grammar().rules[len(RULES) :], ids=lambda rule: rule.name)
def test_each_written_rule_gives_its_example_the_best_parse(empty, rule):
    (sentence,) = sentences(rule.example)
    roots = parse_forest(written_grammar(), lattice_of(english(), sentence.tokens)).roots
    (tree,) = best_trees(roots, bottom_up(roots), 1, preferences=against_speech(written_grammar()))
    assert rule.name in {
        each.way.production.rule.name for each in subtrees(tree) if each.way and each.way.production.rule
    }
    assert empty.interpret(rule.example).status != "failed"


def test_rule_names_are_distinct():
    rules = written_grammar().rules
    assert len({rule.name for rule in rules}) == len(rules)


def acts(result):
    return "; ".join(f"{f.mood} {'not ' * (f.polarity == 'negative')}{f.verb}" for f in result.meaning)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("could you please open the window", "command open"),
        ("Robot, would you mind closing the door?", "command close"),
        ("i'd like you to wait", "command wait"),
        ("why don't you sit down", "command sit down"),
        ("do you think you can lift the crate", "command lift"),
        ("you must stop the fan", "command stop"),
        ("let's go find the cat", "command find"),
        ("um sorry robot switch the kettle on thanks", "command switch on"),
        ("walk to the shed fetch the rake and come back", "command walk; command fetch; command come back"),
        ("i'm cold shut the window", "statement be; command shut"),
        ("my scarf is in the shed can you look for it", "statement be; command look"),
        ("Press and hold the button.", "command press; command hold"),
        ("Allow the engine to cool.", "command allow"),
        ("The lid locks.", "statement lock"),
        ("Does the screen turn off after a minute?", "question turn off"),
        ("Expect a delay.", "command expect"),
        ("Back up the files and log out.", "command back up; command log out"),
        ("The lamp comes on when the door opens.", "statement come on"),
        ("Don't open the gate.", "command not open"),
        ("dont open the gate", "command not open"),
        ("Never touch the wire.", "command not touch"),
        ("Can you not open the gate?", "command not open"),
        ("I don't want you to open the gate.", "command not open"),
        ("Don't open the gate and go in.", "command not open; command not go"),
        ("Don't open the gate but close the door.", "command not open; command close"),
        ("Can you see the gate?", "question see"),
        ("the gate is open?", "question be"),
        ("whats in the shed", "question be"),
        ("Open the gate. Is the dog there?", "command open; question be"),
        ("Thank you!", "social thank you"),
    ],
)
def test_speech_acts(empty, text, expected):
    result = empty.interpret(text)
    assert (acts(result), "missing-case" in codes(result)) == (expected, False)


@pytest.mark.parametrize("text", ["Press and hold the button.", "She locked and held the button."])
def test_conjoined_verbs_share_an_object_that_the_first_needs(text):
    result = world(":b a :Button .").interpret(text)
    assert (result.status, [short(each.entities("theme")) for each in result.meaning]) == ("ok", [{"b"}, {"b"}])


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("put the jug next to the sink", "next to>put"),
        ("open the crate on the left hand side of the cart", "on the left hand side of>crate"),
        ("stand in front of the mirror", "in front of>stand"),
        ("fetch a crate bigger than the jug", "than>bigger"),
        ("bring me a jug of milk from the larder", "of>jug from>bring"),
        ("carry the tray with the cups to the porch", "with>tray to>carry"),
        ("move the stool from near the sink to behind the cart", "from near>move to behind>move"),
        ("take this to john in the office", "to>take in>john"),
        ("dispose of used oil according to local rules", "of>dispose according to>dispose"),
        ("label the jug with a pen", "with>label"),
        ("tighten the bolt to 45 N·m", "to>tighten"),
        ("lift the crate closest to the centre of the cart", "closest to>crate of>centre"),
        ("keep the cat away from the fan", "away from>keep"),
        ("apply a coat of grease to the seal", "of>coat to>apply"),
        ("hold the door for me", "for>hold"),
        ("there is a moth on the lamp in the hall", "on>is in>lamp"),
        ("the jug was broken by the cat on monday", "by>broken on>broken"),
        ("leave by climbing the fence", "by>leave"),
        ("what is the jug standing on", "on>standing"),
    ],
)
def test_every_prepositional_phrase_is_reported(empty, text, expected):
    assert heads(empty.interpret(text)) == expected


def test_a_passive_has_the_roles_of_its_active(empty):
    for text in ("Mary gave John a book.", "A book was given to John by Mary.", "John was given a book by Mary."):
        roles = {each.role: each.filler.head.text for each in empty.interpret(text).meaning[0].roles}
        assert roles == {"agent": "Mary", "recipient": "John", "theme": "book"}


def test_the_forest_takes_over_on_a_garden_path(empty):
    plain, garden = (empty.interpret(f"The horse raced past the barn by the river{end}.") for end in ("", " fell"))
    assert (plain.parser, plain.meaning[0].verb) == ("deterministic", "race")
    assert (garden.parser, garden.meaning[0].verb) == ("forest", "fall")


def test_spans_count_code_points_of_the_text_as_given(empty):
    text = "  Don’t put\tthe “café 𝔪ug”\n NEXT  TO the sink…"
    result = empty.interpret(text)
    spans = [result.attachments[0].preposition, *(each.head for each in result.referents)]
    assert [text[span.start : span.end] for span in spans] == ["NEXT  TO", "𝔪ug", "sink"]


@pytest.mark.parametrize(
    ("text", "word", "guess"),
    [
        ("Frobnicate the radio.", "Frobnicate", "a verb"),
        ("Open the blickets.", "blickets", "a noun"),
        ("Open the glorpish box.", "glorpish", "an adjective"),
        ("Open the box zibly.", "zibly", "an adverb"),
        ("Give it to Zelmira.", "Zelmira", "a name"),
    ],
)
def test_an_unknown_word_is_guessed_and_reported(empty, text, word, guess):
    result = empty.interpret(text)
    (report,) = (each for each in result.diagnostics if each.code == "unknown-word")
    assert (result.status, report.span.text) == ("ok", word)
    assert report.message.endswith(guess)


def test_the_lexicon_has_three_hundred_verbs_and_each_can_be_used(empty):
    verbs = english().lexicon.verbs
    assert len(verbs) >= 300
    for verb in set(verbs) - {"be", "do", "have", "please"}:
        assert any(r.category == "V" and r.lemma == verb for r in english().lexicon.readings(verb)), verb


def test_a_users_lexicon_adds_words_and_cases(tmp_path):
    words = tmp_path / "shop.lex"
    words.write_text(
        "format 1\nword N zorker {kind=tool}\nclass zapping : acting = instrument+ with <tool>\nverb glim : zapping\n"
    )
    result = sed.load(words=[words]).interpret("Glim a panel with a zorker.")
    assert (heads(result), result.attachments[0].role, codes(result)) == ("with>glim", "instrument", {"unresolved"})


@pytest.mark.parametrize(
    ("line", "place", "cause"),
    [
        ("verb glim : nosuch", ":2", '"nosuch" is no verb class'),
        ("verb glim zapping", ":2:", "expected"),
        ("word Q glim", ":2", '"Q" is no category'),
        ("word N glim {kind=wobbly}", ":2", '"wobbly" is no kind'),
        ("word NUM umpteen", ":2", "needs the trait value"),
        ("format 9", ":2", "format 1, not 9"),
    ],
)
def test_a_bad_lexicon_is_refused_with_its_place(tmp_path, line, place, cause):
    words = tmp_path / "bad.lex"
    words.write_text(f"# a comment\n{line}\n")
    with pytest.raises(sed.SedError) as error:
        sed.load(words=[words])
    assert f"bad.lex{place}" in error.value.place
    assert cause in error.value.message
    assert error.value.hint


def test_a_distance_is_no_object(empty):
    assert [each.role for each in empty.interpret("Walk two metres towards the door.").meaning[0].roles] == [
        "extent",
        "goal",
    ]


TENTATIVE = [rule for rule in tentative_grammar().rules if rule.name not in {each.name for each in RULES}]


@pytest.mark.parametrize("rule", TENTATIVE, ids=lambda rule: rule.name)
def test_each_tentative_rule_parses_its_example(rule):
    language = english()
    (sentence,) = sentences(rule.example)
    (lattice,) = Extras(Clues(sentence.tokens, language.lexicon, World())).lattices(
        language.scanner.scan(sentence.tokens, World())
    )
    ways = (way for node in bottom_up(parse_forest(tentative_grammar(), lattice).roots) for way in node.ways.values())
    assert rule.name in {way.production.rule.name for way in ways if way.production.rule}
