"""What a statement leaves behind, and what is said of it."""

import json

import pytest
from support import ROOT, codes, heads, referent, world

import sed

BOOKS = ':b a :Book ; rdfs:label "Fern" . :c a :Book ; rdfs:label "Salt" ; :pages 310 .'


def chat_after(story):
    return sed.Conversation(sed.load().told(story))


def facts(found):
    return [(each.name, each.relation, each.value) for each in found]


def test_a_value_goes_into_the_worlds_own_property():
    result = world(BOOKS).interpret("Fern has 200 pages.")
    assert [(each.subject, each.predicate, each.value) for each in result.told] == [("urn:t:b", "urn:t:pages", "200")]
    assert result.to_dict()["told"][0]["value"] == "200"


def test_a_result_has_the_form_and_what_was_withdrawn():
    result = chat_after("Ann is in the hall.").say("Ann went to the garden.")
    assert ("Ann", "in", "the hall") in facts(result.withdrawn)
    assert result.forms[0].startswith("occur(")
    assert result.paraphrase == "Ann went to the garden."


def test_a_name_is_never_respelt():
    result = world(':c a :Cup ; :colour "red" .').interpret("Fred is tall. Who is tall?")
    assert ("respelled" in codes(result), result.report().text) == (False, "Fred.")


@pytest.mark.parametrize("text", ["Every cat is not black.", "He is tall.", "Ann is older than 5."])
def test_what_is_not_kept_says_so_and_changes_nothing(text):
    chat = sed.Conversation(sed.load())
    result = chat.say(text)
    assert ("not-kept" in codes(result), result.told, len(chat.scenario.graph())) == (True, (), 0)


def test_a_contradiction_names_the_rule():
    result = chat_after("No cat is a dog. Tom is a cat.").say("Tom is a dog.")
    assert {"contradicted", "not-kept"} <= set(codes(result))
    assert '"No cat is a dog"' in result.reply


def test_forgetting_takes_all_that_followed():
    chat = chat_after("Every dog is loyal. If something is loyal then it is brave. Rex is a dog.")
    assert chat.say("Is Rex brave?").found is True
    assert ("Rex", "quality", "brave") in facts(chat.say("Forget that Rex is a dog.").withdrawn)
    assert chat.say("Is Rex brave?").found is None


def test_forgetting_an_event_puts_things_back():
    chat = chat_after("Ann is in the hall. Ann went to the garden.")
    chat.say("Forget that.")
    assert chat.say("Where is Ann?").reply == "In the hall."


def test_a_proof_has_each_step_in_order():
    chat = chat_after("Rex is a dog. Every dog is loyal. If something is loyal then it is brave.")
    chat.say("Is Rex brave?")
    assert chat.say("Why?").reply == (
        'Rex is a dog, and I was told "Every dog is loyal", so Rex is loyal. '
        'Rex is loyal, and I was told "If something is loyal then it is brave", so Rex is brave.'
    )


def test_a_rule_that_would_not_end_is_refused_with_its_bound():
    chat = chat_after("Ann is a person.")
    result = chat.say("Every person has a mother who is a person.")
    assert ("not-kept" in codes(result), "more than 4 times" in result.reply) == (True, True)
    assert chat.say("Who is Ann's mother?").found is None


def test_rules_hold_for_facts_that_are_added_later():
    told = world(BOOKS).told("Every book is useful.").with_facts(turtle="<urn:t:d> a <urn:t:Book> .")
    assert "urn:t:d" in told.interpret("Which books are useful?").found


def test_a_follow_up_in_a_story():
    chat = chat_after("Ann is in the hall. Ben is in the garden.")
    assert [chat.say(line).reply for line in ("Where is Ann?", "And Ben?")] == ["In the hall.", "In the garden."]


def test_told_things_satisfy_references(empty):
    result = empty.told("There is a parcel for Nadia. There is a parcel for Tom.").interpret(
        "Open the parcel for Nadia."
    )
    assert (heads(result), referent(result, "parcel")) == ("for>parcel", {"parcel_1"})


def test_told_events_are_exemplars(empty):
    text = "Ben decorated a cake with a ribbon."
    before, after = (
        each.interpret(text).attachments[0] for each in (empty, empty.told("Ann decorated Rex with a ribbon."))
    )
    assert ("exemplar" in after.rule, after.site) == (True, "verb")
    assert before.rule != after.rule


def test_a_view_grows_as_it_is_told():
    chat = chat_after("The key is in the box.")
    chat.say("Ann likes Ben.")
    assert {"Ann", "Ben"} <= {item.label for item in chat.scenario.view().items}


def test_a_saved_conversation_has_forms_and_goes_on(tmp_path):
    path = tmp_path / "chat.json"
    chat_after("Birds can fly. Every penguin is a bird. Penguins cannot fly. Percy is a penguin. Jay is a bird.").save(
        path
    )
    data = json.loads(path.read_text())
    for law in data["laws"]:
        law["text"] = "Words that no grammar reads."
    path.write_text(json.dumps(data))
    chat = sed.Conversation.load(path)
    assert data["format"] == 2
    assert [chat.say(f"Can {name} fly?").found for name in ("Percy", "Jay")] == [False, True]
    chat.say("Forget that Jay is a bird.")
    assert chat.say("Can Jay fly?").found is None
    assert chat.say("Pip is a penguin. Can Pip fly?").found is False


def test_a_conversation_of_format_1_opens_with_its_facts_and_rules():
    chat = sed.Conversation.load(ROOT / "tests" / "cases" / "format-1.json")
    questions = ["Is the vase fragile?", "Is the vase heavy?", "Did the dog chase a cat?", "Is Tom a cat?"]
    assert [chat.say(each).found for each in questions] == [True, False, True, True]
    assert chat.say("There is a red vase. Is the red vase fragile?").found is True


@pytest.mark.parametrize(
    "story",
    [
        "# A comment.\nAnn is in the\nkitchen. Mr. Lee is a baker.\n",
        "\ufeffAnn is in the kitchen\r\nLee is a baker\r\n",
        "Yesterday, Ann went to the kitchen.",
    ],
)
def test_a_story_in_a_file_is_a_world(tmp_path, story):
    (tmp_path / "story.txt").write_bytes(story.encode())
    assert sed.load(tmp_path / "story.txt").interpret("Where is Ann?").found == ("urn:sed:told:kitchen_1",)


@pytest.mark.parametrize(
    ("story", "place"),
    [("The mug is blue.\n\nAnn is tall. The mug is red.", ":3:14"), ("Ann is tall.\nWho is tall?", ":2:5")],
)
def test_an_error_in_a_story_has_its_line_and_column(enquire, tmp_path, story, place):
    (tmp_path / "story.txt").write_text(story)
    done = enquire("ask", "Who is tall?", "--world", "story.txt")
    assert (done.returncode, f"story.txt{place}" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    ("text", "reply"),
    [
        ("I am a baker.", "I understand that you are a baker."),
        ("You are a robot.", "I understand that I am a robot."),
        ("I own a boat.", "I understand that you own a boat."),
        ("Ann went to the table. Where is she?", "At the table."),
    ],
)
def test_a_reply_has_the_right_person_and_preposition(empty, text, reply):
    assert sed.Conversation(empty).say(text).reply.endswith(reply)


def test_a_story_in_a_file_leaves_nothing_in_focus(tmp_path):
    (tmp_path / "cups.txt").write_text("There is a table. A green cup is in a box. A blue cup is on a shelf.")
    assert sed.load(tmp_path / "cups.txt").interpret("Put the cup on the table.").status == "tied"
