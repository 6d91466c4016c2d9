import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import PREFIXES, short

import sed

SHRDLU = sed.load(scenario="shrdlu")
BOARD = sed.load(scenario="board")
COLOURS = {"r": "red", "g": "green", "b": "blue", "y": "yellow", "c": "cyan", "w": "white"}


def board(held=None, **columns):
    """board(a23="rG") has a red cube at x 2, y 3 with a green pyramid on it. They are named a23_0 and a23_1."""
    turtle = PREFIXES + "@prefix blocks: <urn:sed:blocks:> .\n" + (f"blocks:hand sed:holds :{held} ." if held else "")
    for cell, letters in columns.items():
        for z, letter in enumerate(letters):
            if letter != ".":
                turtle += f""":{cell}_{z} a blocks:{"Pyramid" if letter.isupper() else "Cube"} ;
                    blocks:color blocks:{COLOURS[letter.lower()]} ; sed:x {cell[1]} ; sed:y {cell[2]} ; sed:z {z} ."""
    return BOARD.with_facts(turtle=turtle)


def moves(result):
    return {min(short([each.entity])): each.to for each in result.moves}


SCENE = board(a00="r", a07="g", a77="g", a34="w", a12="rbY", a52="yb", a61="y", a46="C", a20="r", a40="r")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("pick up the turquoise prism", {"a46_0": "hand"}),
        ("place sky blue pyramid on white brick", {"a46_0": (3, 4, 1)}),
        ("put the yellow pyramid on the yellow-blue tower", {"a12_2": (5, 2, 2)}),
        ("put the white cube on the single yellow block", {"a34_0": (6, 1, 1)}),
        ("move the white cube to the far right corner", {"a34_0": (7, 7, 1)}),
        ("take the cube in the centre and put it in the bottom right corner", {"a34_0": (7, 0, 0)}),
        ("pick up the green cube closest to the left edge", {"a07_0": "hand"}),
        ("pick up the green cube on the right", {"a77_0": "hand"}),
        ("pick up the red cube furthest from the left edge", {"a40_0": "hand"}),
        ("pick up the third red cube from the left", {"a20_0": "hand"}),
        ("move the white cube two squares forward", {"a34_0": (3, 6, 0)}),
        ("move the white cube 3 steps to the left", {"a34_0": (0, 4, 0)}),
        ("put the cyan pyramid two cells to the right of the white cube", {"a46_0": (5, 4, 0)}),
        ("put the cyan pyramid in front of the white cube", {"a46_0": (3, 5, 0)}),
        ("take the blue cube placed on the yellow cube and put it on the single yellow cube", {"a52_1": (6, 1, 1)}),
        ("take the white cube and put it on the nearest green cube", {"a34_0": (0, 7, 1)}),
    ],
)
def test_board_commands(text, expected):
    result = SCENE.interpret(text)
    assert (result.status, moves(result)) == ("ok", expected)


@pytest.mark.parametrize(
    "text", ["Swap the red pyramid and the green pyramid", "Exchange the red pyramid with the green pyramid"]
)
def test_a_swap_puts_each_thing_on_what_the_other_stood_on(text):
    talk = sed.Conversation(SHRDLU)
    assert moves(talk.say(text)).keys() == {"b2", "b5"}
    assert talk.say("Is the red pyramid on the small red cube?").reply.startswith("Yes")
    assert talk.say("Is the green pyramid on a green cube?").reply.startswith("Yes")


def test_a_swap_on_the_board_exchanges_squares():
    assert moves(SCENE.interpret("swap the white cube with the cyan pyramid")) == {
        "a34_0": (4, 6, 0),
        "a46_0": (3, 4, 0),
    }


def test_a_bit_is_one_square_or_a_quarter_of_the_thing():
    assert moves(SCENE.interpret("move the white cube a bit to the left")) == {"a34_0": (2, 4, 0)}
    assert moves(SHRDLU.interpret("Move the blue block a bit to the left")) == {"b10": (160, 416, 0)}


def test_whatever_is_under_a_thing_is_what_it_stands_on():
    talk = sed.Conversation(SHRDLU)
    talk.say("Pick up the green pyramid.")
    assert talk.say("Put it on whatever is under the red pyramid.").status == "ok"
    assert talk.say("Is the green pyramid on a green cube?").reply.startswith("Yes")
    assert moves(SHRDLU.interpret("Pick up whatever is in the box")) == {"b4": "hand"}


@pytest.mark.parametrize(
    ("question", "form", "paraphrase"),
    [
        (
            "Is there a block to the left of the box?",
            "some(Block[left_of: box])",
            "Is it true that there is a block that is to the left of the box?",
        ),
        ("When did you pick up the red pyramid?", "time(done(grasp, b5))", "When did you pick up the red pyramid?"),
    ],
)
def test_a_question_about_the_scene_has_a_form_that_no_fact_or_query_stands_behind(question, form, paraphrase):
    talk = sed.Conversation(SHRDLU)
    talk.say("Pick up the red pyramid.")
    result = talk.say(question)
    assert (result.forms, result.paraphrase, result.sparql(), result.grounds(5)) == ((form,), paraphrase, None, ())


def test_dropping_what_is_held():
    holding = board(a33="g..r", a55="r", held="a33_3")
    assert moves(holding.interpret("drop the red cube")) == moves(holding.interpret("drop")) == {"a33_3": (3, 3, 1)}


def test_a_tie_on_the_board_is_asked_about():
    result = SCENE.interpret("pick up green cube")
    assert (result.status, moves(result.answer("rightmost"))) == ("tied", {"a77_0": "hand"})


@pytest.mark.parametrize(
    ("scenario", "text", "reason"),
    [
        (SCENE, "move the white cube five squares left", "off the board"),
        (SCENE, "put the white cube on the cyan pyramid", "nothing can rest on the cyan pyramid"),
        (SCENE, "drop the white cube", "not holding the white cube"),
        (SHRDLU, "Stack up two pyramids.", "only one"),
        (SHRDLU, "Pick up the box.", "cannot be moved"),
        (SHRDLU, "Swap the table and the box.", "cannot be moved"),
        (SHRDLU, "Swap the red pyramid.", "two things"),
        (SHRDLU, "Pick up both green cubes.", "one thing at a time"),
        (SHRDLU, "Put the red cube in the box and put the blue block on the red pyramid.", "nothing can rest"),
    ],
)
def test_an_impossible_command_says_why_and_moves_nothing(scenario, text, reason):
    chat = sed.Conversation(scenario)
    before = chat.picture()
    turn = chat.say(text)
    assert (turn.status, turn.moves, chat.picture()) == ("failed", (), before)
    assert reason in turn.reply


def test_the_planner_clears_and_makes_room():
    chat = sed.Conversation(SHRDLU)
    assert set(moves(chat.say("Put the biggest block on the cube that supports the red pyramid."))) == {
        "b5",
        "b6",
        "b7",
    }
    assert chat.say("Why did you move the red pyramid?").reply.startswith("To make room for the big red block")


@pytest.mark.parametrize("turtle", [":a a blocks:Cube .", ":a a blocks:Cube ; sed:x 9 ; sed:y 0 ."])
def test_a_scene_that_cannot_be_is_refused(turtle):
    with pytest.raises(sed.SedError, match=r"a (needs a position|is off the board)"):
        BOARD.with_facts(turtle=PREFIXES + "@prefix blocks: <urn:sed:blocks:> ." + turtle)


def test_the_picture():
    assert "rbY" in sed.Conversation(SCENE).picture()
    assert "\x1b[31m" in sed.Conversation(SHRDLU).picture(colour=True)


def solids(scenario):
    """Each thing's corner and sides, read from the facts alone."""
    values = {}
    for subject, predicate, value in scenario.graph():
        values.setdefault(min(short([subject])), {})[min(short([predicate]))] = value
    boxes = {
        name: [float(each[key]) for key in ("x", "y", "z", "width", "length", "height")]
        for name, each in values.items()
        if "height" in each
    }
    return boxes, min(short([values["hand"]["holds"]])) if "holds" in values["hand"] else None


THINGS = ["b1", "b2", "b3", "b4", "b5", "b6", "b7", "b10"]
FORMS = [
    "put {} on {}",
    "put {} in the box",
    "pick up {}",
    "drop {}",
    "stack up {} and {}",
    "clear {}",
    "put {} behind {}",
    "put {} next to {}",
]
commands = st.builds(str.format, st.sampled_from(FORMS), st.sampled_from(THINGS), st.sampled_from(THINGS))


@settings(max_examples=25)
@given(st.lists(commands, min_size=3, max_size=10))
def test_the_physics_hold_after_any_commands(texts):
    chat = sed.Conversation(SHRDLU)
    for text in texts:
        turn = chat.say(text)
        assert turn.status == "ok" or turn.diagnostics[-1].code == "impossible"
    boxes, held = solids(chat.scenario)
    boxes.pop(held, None)
    bx, by, _, bw, bd, _ = boxes["box"]
    for first, second in itertools.combinations(boxes, 2):
        a, b = boxes[first], boxes[second]
        if all(a[axis] < b[axis] + b[axis + 3] and b[axis] < a[axis] + a[axis + 3] for axis in range(3)):
            assert "box" in (first, second)
            x, y, z, width, depth, _ = a if second == "box" else b
            assert bx <= x <= bx + bw - width and by <= y <= by + bd - depth and z >= 1
    flat_tops = [
        (x, y, w, d, 1 if n == "box" else z + h)
        for n, (x, y, z, w, d, h) in boxes.items()
        if n not in ("b2", "b4", "b5")
    ]
    for x, y, z, width, depth, _ in boxes.values():
        assert 0 <= x <= 640 - width and 0 <= y <= 640 - depth
        assert z == 0 or any(
            z == top and left < x + width / 2 < left + w and f < y + depth / 2 < f + d
            for left, f, w, d, top in flat_tops
        )


@settings(max_examples=10)
@given(st.lists(commands, max_size=4))
def test_each_description_parses_back_to_its_thing(texts):
    chat = sed.Conversation(SHRDLU)
    for text in texts:
        chat.say(text)
    scenario = sed.load(chat.scenario.graph())
    for name in THINGS:
        phrase = sed.Conversation(scenario).say(f"Which thing is {name}?").reply.rstrip(".")
        assert short(scenario.interpret(f"Inspect {phrase}.").meaning[0].entities("theme")) == {name}
        assert phrase.startswith("The ")
