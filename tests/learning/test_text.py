"""Ordinary text: the background model, partial parses, learning, and other parsers' trees."""

import gzip
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PREFIXES, ROOT, clause, codes, heads, world

import sed

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("words", "site"),
    [
        ("eat fish with fork", "verb"),
        ("eat fish with bones", "noun"),
        ("announced increase in prices", "noun"),
        ("invested savings in company", "verb"),
        ("converted debt into equity", "verb"),
        ("needs access to records", "noun"),
    ],
)
def test_with_no_world_at_all(empty, words, site):
    verb, noun, preposition, other = words.split()
    for result in (
        empty.attach(verb, noun, preposition, other),
        empty.interpret(f"She {verb} the {noun} {preposition} the {other}.".replace("She eat", "They eat")),
    ):
        assert (result.status, result.attachments[0].site) == ("ok", site)


def test_the_phrases_of_a_run_are_weighed_together(empty):
    assert heads(empty.interpret("She needs a cheap flight from Boston to Denver.")) == "from>flight to>flight"
    assert heads(empty.interpret("They moved the factory from Boston to Denver.")) == "from>moved to>moved"


def test_a_statement_about_everyday_things_goes_by_its_verbs_entry(empty):
    assert heads(empty.interpret("There are two old jars and a small lamp on the shelf.")) == "on>are"


def test_a_name_of_two_words_is_no_slip(empty):
    result = empty.interpret("i want to fly from denver to san francisco")
    assert (heads(result), "respelled" in codes(result)) == ("from>fly to>fly", False)


def test_the_ranker_places_a_relative_clause(empty):
    (decision,) = empty.interpret("The board approved the plan for a merger that would create a giant.").decisions
    assert (decision.head.text, any("ordinary text" in each for each in decision.evidence)) == ("merger", True)


def test_the_evidence_is_english(empty):
    (attachment,) = empty.interpret("They announced an increase in prices.").attachments
    assert attachment.rule == "background-exemplars"
    assert attachment.evidence[-1].startswith('in ordinary text, "in prices" would go with "increase" 9')
    assert '"increase" often takes "in"' in attachment.evidence[-1]


def test_the_worlds_own_facts_come_first(empty):
    text = "They invested the money in the company."
    assert heads(empty.interpret(text)) == "in>invested"
    result = world(":m1 a :Money ; :in :c . :m2 a :Money . :c a :Company .").interpret(text)
    assert (heads(result), result.attachments[0].rule) == ("in>money", "referential-success")


def test_only_the_full_policy_consults_it(empty):
    (attachment,) = empty.attach("announced", "increase", "in", "prices", policy="table1").attachments
    assert "background-exemplars" not in [step.name for step in attachment.steps]


def test_the_confidence_moves_ties_and_not_guesses():
    quadruples = [
        text.split() for text in ("announced increase in prices", "raised stake to half", "saw growth in Asia")
    ]
    sure, never = ([sed.load(confidence=bar).attach(*each) for each in quadruples] for bar in (0.5, 1))
    assert ({each.status for each in sure}, {each.status for each in never}) == ({"ok"}, {"tied"})
    assert list(map(heads, sure)) == list(map(heads, never))
    with pytest.raises(sed.SedError, match=r"0\.5 to 1"):
        sed.load(confidence=2)


def test_a_verb_with_no_entry_expects_what_text_shows(empty):
    (attachment,) = empty.attach("invest", "savings", "in", "company", policy="table1").attachments
    assert (attachment.site, attachment.rule) == ("verb", "verb-expectation")


def test_a_sentence_with_no_parse_has_attachments_and_no_meaning(empty):
    text = ">>> they invested money in the company => an increase in prices"
    result = empty.interpret(text)
    assert (result.status, result.parser, heads(result)) == ("failed", "partial", "in>invested in>increase")
    assert {"partial-parse", "no-parse"} <= codes(result)
    assert [frame.verb for frame in result.meaning] == []


def test_nothing_is_done_on_a_partial_parse():
    conversation, done = sed.Conversation(sed.load(scenario="flat")), []
    conversation.on("switch on")(done.append)
    turn = conversation.say("switch on the radio in the kitchen @ @ not")
    assert (turn.parser, done) == ("partial", [])


def test_full_stops_that_end_no_sentence(empty):
    result = empty.interpret("John F. Kennedy visited Acme Inc. in the U.S. on Monday.")
    assert [each.preposition.text for each in result.attachments] == ["in", "on"]
    assert len(empty.interpret("Take Block F. Open the box.").meaning) == 2


FIELD = "".join(f"{verb} {noun} with flange noun\n" for verb in ("zorb", "skim") for noun in ("pipe", "duct", "cowl"))


def test_learning_from_quadruples_adds_to_the_shipped_model(enquire, tmp_path):
    (tmp_path / "field.txt").write_text(FIELD)
    assert "6 attachments" in enquire("learn", "field.txt", "-o", "own.model", "--credit", "By us.").stdout
    own = sed.load(model=tmp_path / "own.model")
    assert heads(sed.load().attach("zorb", "manifold", "with", "flange")) == "with>zorb"
    assert heads(own.attach("zorb", "manifold", "with", "flange")) == "with>manifold"
    assert own.attach("announced", "increase", "in", "prices").attachments[0].rule == "background-exemplars"
    heading = (tmp_path / "own.model").read_text().partition("\n[")[0]
    assert ("By us." in heading, "Ratnaparkhi" in heading) == (True, True)
    assert '"head"' in enquire("attach", "zorb", "duct", "with", "flange", "--model", "own.model", "--json").stdout


def test_learning_afresh_from_trees_is_repeatable(enquire, tmp_path):
    trees = [clause("anneal", noun, "against", "jig", True) for noun in ("rod", "bar", "tube")]
    trees += [clause("inspect", noun, "for", "jig", False) for noun in ("rod", "bar", "tube")]
    (tmp_path / "t.gz").write_bytes(gzip.compress("".join(trees).encode()))
    for seed in "12":
        enquire("learn", "t.gz", "--afresh", "-o", f"{seed}.model", PYTHONHASHSEED=seed)
    text = (tmp_path / "1.model").read_text()
    assert text == (tmp_path / "2.model").read_text()
    assert ("anneal\tagainst" in text, "Ratnaparkhi" in text) == (True, False)
    own = sed.load(model=tmp_path / "1.model")
    assert heads(own.interpret("They anneal the plate against the jig.")) == "against>anneal"


def test_a_treebank_may_teach_only_its_heads(tmp_path):
    trees = [clause("anneal", noun, "against", "jig", False) for noun in ("rod", "bar", "tube")]
    (tmp_path / "t.conllu").write_text("".join(trees))
    learned = sed.learn(output=tmp_path / "own.model", heads_only=[tmp_path / "t.conllu"])
    assert (learned.attachments, learned.sentences) == (3, 0)
    assert (
        heads(sed.load(model=tmp_path / "own.model").interpret("They anneal the rod against the jig.")) == "against>rod"
    )


@pytest.mark.parametrize("form", ["request", "result"])
def test_learning_from_answers(tmp_path, empty, form):
    text = "The board discussed the merger on Tuesday."
    asked = empty.interpret(text)
    other = next(n for n in (1, 2) if heads(asked.answer(n)) != heads(asked))
    record = {"text": text, "answers": [other]} if form == "request" else asked.answer(other).to_dict()
    (tmp_path / "answers.json").write_text(json.dumps(record, indent=2 if form == "result" else None))
    assert sed.learn(tmp_path / "answers.json", output=tmp_path / "own.model").attachments == 1
    again = sed.load(model=tmp_path / "own.model").interpret(text)
    assert (again.status, heads(again)) == ("ok", heads(asked.answer(other)))


@pytest.mark.parametrize(
    ("content", "shown"),
    [
        ("eat fish with fork verb\neat fish with\n", "f:2"),
        ("eat fish with fork adverb\n", "f:1"),
        ('{"text": "Stop."}\n{"text": \n', "f:2: this is not JSON"),
        (clause("a", "b", "c", "d", True).replace("\t4\tdet", "\t40\tdet"), "f:3: the head, 40"),
        ("", "nothing to learn"),
    ],
)
def test_a_bad_example_is_named_and_no_model_is_lost(enquire, tmp_path, content, shown):
    (tmp_path / "f").write_text(content)
    precious = (ROOT / "tests" / "cases" / "format-1.model").read_text()
    (tmp_path / "own.model").write_text(precious)
    done = enquire("learn", "f", "-o", "own.model")
    assert (done.returncode, shown in done.stderr, (tmp_path / "own.model").read_text()) == (2, True, precious)


def test_a_model_of_format_1_opens_and_a_damaged_one_is_refused(tmp_path):
    path = ROOT / "tests" / "cases" / "format-1.model"
    assert heads(sed.load(model=path).attach("announced", "increase", "in", "prices")) == "in>announced"
    for old, new, shown in (("3.00", "x", ":4: this line"), ("format 1", "format 9", "not 9"), ("semantic", "", ":1:")):
        (tmp_path / "m").write_text(path.read_text().replace(old, new))
        with pytest.raises(sed.SedError, match=shown):
            sed.load(model=tmp_path / "m")


BOXES = ":b1 a :Block ; :in :x . :b2 a :Block . :x a :Box ."


def test_reattach_moves_only_what_it_has_evidence_for(enquire, tmp_path):
    wrong, right = (clause("painted", "block", "in", "box", to_verb) for to_verb in (True, False))
    doubtful = [clause("raised", "stake", "in", "March", to_verb) for to_verb in (True, False)]
    (tmp_path / "w.ttl").write_text(PREFIXES + BOXES)

    def saved(first):
        return (
            ("\ufeff# note = é\n" + first + clause("invested", "money", "in", "firm", True))
            .replace("\n", "\r\n")
            .encode()
        )

    (tmp_path / "t.conllu").write_bytes(saved(wrong))
    assert enquire("reattach", "t.conllu", "-w", "w.ttl", "-o", "t.conllu").returncode == 0
    assert (tmp_path / "t.conllu").read_bytes() == saved(right)
    assert sed.load(confidence=0.99).reattach("".join(doubtful)) == "".join(doubtful)
    assert sed.load().reattach(clause("invested", "money", "in", "firm", False)) == clause(
        "invested", "money", "in", "firm", True
    )
    assert "<stdin>:1: this line has 1 columns" in enquire("reattach", stdin="Hello.").stderr


def test_the_spacy_component():
    spacy = pytest.importorskip("spacy")
    nlp = spacy.blank("en")
    desk = nlp.add_pipe("enquiry_desk", config={"turtle": PREFIXES + BOXES})
    doc = spacy.tokens.Doc(
        nlp.vocab,
        words=["They", "painted", "the", "block", "in", "the", "box"],
        pos=["PRON", "VERB", "DET", "NOUN", "ADP", "DET", "NOUN"],
        heads=[1, 1, 3, 1, 1, 6, 4],
        deps=["nsubj", "ROOT", "det", "dobj", "prep", "det", "pobj"],
    )
    _, _, _, block, inside, _, _ = desk(doc)
    assert (inside.head, inside._.parser_head, block._.referents) == (block, 1, ("urn:t:b1",))
    assert inside._.attachment["rule"] == "referential-success"
    with pytest.raises(sed.SedError, match="not been tagged"):
        nlp("Open the box.")


def arcs(text):
    return [tuple(line.split("\t")[at] for at in (1, 6, 7)) for line in text.splitlines() if line[:1].isdigit()]


def test_our_own_analysis_as_conllu(enquire):
    text = enquire(
        "interpret", "Put the block in the box on the table.", "-s", "block-in-box", "--format", "conllu"
    ).stdout
    assert " ".join(map("/".join, arcs(text))) == (
        "Put/0/root the/3/det block/1/obj in/6/case the/6/det box/3/nmod on/9/case the/9/det table/1/obl ./1/punct"
    )
    assert "Referents=urn:sed:example:block1" in text
    assert " ".join(map("/".join, arcs(sed.load().interpret("The red cup is not on it").to_conllu()))) == (
        "The/3/det red/3/amod cup/7/nsubj is/7/cop not/7/advmod on/7/case it/0/root"
    )


WORDS = """the a it they who that to of in with by and or not is was has can quickly big 3 , . " @ 's bought buying sold
Mary price prices dogs report there than"""


@given(st.lists(st.sampled_from(WORDS.split()), min_size=1, max_size=16).map(" ".join))
def test_any_words_make_trees_that_can_be_reattached(empty, text):
    written = empty.interpret(text).to_conllu()
    for trees in (written, empty.reattach(written)):
        for tree in map(arcs, filter(None, trees.split("\n\n"))):
            assert [head for _, head, _ in tree].count("0") == 1
            at = dict(enumerate((int(head) for _, head, _ in tree), 1)) | {0: 0}
            for _ in tree:
                at = {word: at[head] for word, head in at.items()}
            assert set(at.values()) == {0}
    if written:
        assert "".join(word for word, _, _ in arcs(written)) == text.replace(" ", "")


def test_a_statement_with_its_subject_left_out_is_no_command(empty):
    (frame,) = empty.interpret("Opened the gate for the new delivery trucks.").meaning
    assert (frame.mood, frame.verb, frame.tense) == ("statement", "open", "past")
