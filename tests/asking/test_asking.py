import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import filling, heads, world

import sed
from sed.asking.qlist import Explanation, build_qlist, compare
from sed.meaning.choices import Chooser


def endings(result, asked=0):
    """Every way through the questions: the final result, and how many questions led to it."""
    if result.question is None:
        return [(result, asked)]
    assert len(set(result.question.options)) == len(result.question.options) > 1
    return [end for n in range(len(result.question.options)) for end in endings(result.answer(n + 1), asked + 1)]


def test_tomitas_five_readings_in_two_questions(empty):
    result = empty.interpret("Mary saw a man in the park with a telescope.", policy="ask")
    assert result.readings == 5
    assert result.question.options == (
        '"a man" is "in the park"',
        'The action "Mary saw a man" takes place "in the park"',
    )
    found = endings(result)
    assert sorted(heads(end) for end, _ in found) == [
        "in>man with>man",
        "in>man with>park",
        "in>man with>saw",
        "in>saw with>park",
        "in>saw with>saw",
    ]
    assert all(asked <= 2 and end.status == "ok" for end, asked in found)


def test_lexical_questions_come_first(empty):
    result = empty.interpret("Time flies like an arrow in Japan.", policy="ask")
    assert (result.question.kind, result.question.span.text, set(result.question.options)) == (
        "word",
        "Time",
        {"a noun", "a verb"},
    )
    result = result.answer("noun")
    assert (result.question.kind, result.question.span.text) == ("word", "flies")
    assert result.answer("a verb").question.options == (
        '"an arrow" is "in Japan"',
        'The action "Time flies" takes place "in Japan"',
    )


@pytest.mark.slow
def test_every_reading_of_a_forest_too_large_to_list_can_be_reached(empty):
    result = empty.interpret("Mary saw a man in a hut on a hill by a lake near a town under a cloud.", policy="ask")
    assert len({heads(end) for end, _ in endings(result)}) == result.readings == 132


def test_a_tie_is_answered_by_number_or_in_words():
    tied = sed.load(scenario="both-ways").interpret("Put the block in the box on the table.")
    assert tied.status == "tied"
    assert [
        filling(tied.answer(each), "goal") for each in (1, "2", "the first", "the action", "the block is in the box")
    ] == [
        {"table"},
        {"box1"},
        {"table"},
        {"box1"},
        {"table"},
    ]
    assert {each.rule for each in tied.answer(1).attachments} == {"answer"}
    assert tied.status == "tied"


@pytest.mark.parametrize("answer", [0, 9, "", "purple", "lamp", True])
def test_an_answer_that_picks_nothing_is_refused(flat, answer):
    with pytest.raises(sed.AnswerError) as error:
        flat.interpret("Dim the lamp.").answer(answer)
    assert "1 to 3" in error.value.hint


def test_there_must_be_a_question_to_answer(flat):
    with pytest.raises(sed.AnswerError):
        flat.interpret("Switch on the radio.").answer(1)


def test_which_one(flat):
    result = flat.interpret("Dim the lamp.")
    assert result.question.options == ("the black lamp", "the lamp in the bedroom", "Reading Lamp")
    assert filling(result.answer("the one in the office")) == {"lamp1"}
    assert len(result.answer("the white one").question.options) == 2


def test_an_exception_must_be_unique_too(flat):
    result = flat.interpret("Dim all the lamps except the white one.")
    assert filling(result.answer("bedroom")) == {"lamp1", "lamp3"}


def test_many_candidates_are_offered_a_handful_at_a_time():
    result = world(" ".join(f":room_{n} a :Room ." for n in range(100, 343))).interpret("Clean the room.")
    assert result.question.options[-2:] == ("room 103", "one of 239 others")
    assert filling(result.answer("room 300")) == filling(result.answer("300")) == {"room_300"}
    assert result.answer(5).question.options[0] == "room 104"


@given(
    st.lists(
        st.tuples(st.sampled_from(["", "red", "blue"]), st.sampled_from(["", ":t1", ":t2", ":s"])),
        min_size=2,
        max_size=7,
    )
)
@pytest.mark.slow
def test_no_two_options_read_alike_and_each_leads_to_its_own_thing(cups):
    turtle = ":t1 a :Table . :t2 a :Table . :s a :Shelf ."
    for number, (colour, holder) in enumerate(cups):
        turtle += (
            f" :c{number} a :Cup" + f' ; :colour "{colour}"' * bool(colour) + f" ; :on {holder}" * bool(holder) + " ."
        )
    result = world(turtle).interpret("Wash the cup.")
    assert len(result.question.options) <= 5
    assert sorted(min(filling(end)) for end, _ in endings(result)) == [f"c{number}" for number in range(len(cups))]


def lists_of(*rows):
    return [frozenset(Explanation(0, (), letter) for letter in row) for row in rows]


def test_the_qlist_search_backtracks_out_of_a_dead_end():
    # Choosing "a" first covers two lists, and leaves the third with nothing that the others lack.
    assert {each.template for each in build_qlist(lists_of("ab", "ac", "bd", "cd")[:3] + lists_of("c"))} == {"b", "c"}


def test_with_no_qlist_the_question_is_yes_or_no():
    lists = lists_of("ab", "bc", "ca")
    chooser = Chooser([])
    compare(lists, {each: each.template for row in lists for each in row}, chooser)
    assert build_qlist(lists) is None
    assert chooser.pending.options == ("yes", "no")


@given(st.lists(st.frozensets(st.sampled_from("abcdef")), min_size=2, max_size=7, unique=True))
def test_each_list_has_exactly_one_explanation_of_a_qlist(rows):
    lists = lists_of(*rows)
    qlist = build_qlist(lists)
    assert qlist is None or (len(qlist) > 1 and all(len(each.intersection(qlist)) == 1 for each in lists))
