"""How nouns find things: parts of names, synonyms, portions, unlisted parts, and the goal of "put"."""

import itertools
import random

import pytest
from support import codes, filling, world

import sed


def thing(kind):
    """An IRI with no word in it, so that only the class can find the thing."""
    return f":x{int(kind.encode().hex(), 16)}"


def listing(kinds):
    return " ".join(f"{thing(each)} a :{each} ." for each in kinds.split())


def kind_of(iri):
    return bytes.fromhex(f"{int(iri.rpartition('x')[2]):x}").decode()


def kinds(result, role="theme"):
    return set(map(kind_of, filling(result, role)))


def moves(result):
    return [(kind_of(each.entity), kind_of(each.value)) for each in result.effects if each.attribute == "location"]


WORKSHOP = listing(
    """GlueStick OilCan NailBox FuseBox TimberSawn Workbench ToolCabinet Saw Vice Rag Dustbin DustbinLid Van Jar Drill
    HammerDrill Chalk WaxBlock WaxTin GarageDoor GrindingMachine PillBottle"""
)
WORKSHOP += f"{thing('ToolCabinet')} :isOpen false ."
DELI = listing("Ham HamSliced Cheese Cabbage Spatula Worktop SlicingMachine Oven Shelf Cup SprayHead")


@pytest.mark.parametrize(
    ("turtle", "phrase", "expected"),
    [
        (WORKSHOP, "the timber", "TimberSawn"),
        (WORKSHOP, "the glue", "GlueStick"),
        (WORKSHOP, "a stick of glue", "GlueStick"),
        (WORKSHOP, "the can of oil", "OilCan"),
        (WORKSHOP, "the wax", "WaxBlock"),
        (WORKSHOP, "the tin of wax", "WaxTin"),
        (WORKSHOP, "a piece of chalk", "Chalk"),
        (WORKSHOP, "the cloth", "Rag"),
        (WORKSHOP, "the wastebasket", "Dustbin"),
        (WORKSHOP, "the trash can lid", "DustbinLid"),
        (WORKSHOP, "a drill", "Drill"),
        (WORKSHOP, "drill", "Drill"),
        (DELI, "the ham", "Ham"),
        (DELI, "a slice of ham", "HamSliced"),
        (DELI, "a ham slice", "HamSliced"),
        (DELI, "the sliced ham", "HamSliced"),
        (DELI, "a wedge of cheese", "Cheese"),
        (DELI, "the head of cabbage", "Cabbage"),
        (DELI, "the mug", "Cup"),
        (DELI, "the counter", "Worktop"),
    ],
)
@pytest.mark.parametrize("closed", [False, True])
def test_a_noun_finds_its_thing(turtle, phrase, expected, closed):
    result = world(turtle, closed=closed).interpret(f"Pick up {phrase}.")
    assert (result.status, kinds(result), codes(result)) == ("ok", {expected}, set())


@pytest.mark.parametrize(
    ("turtle", "phrase"),
    [
        (WORKSHOP, "the fuse"),
        (WORKSHOP, "the lid of the van"),
        (WORKSHOP, "the cabinet door"),
        (WORKSHOP, "the loom"),
        (listing("PaperBag"), "the paper"),
        (listing("Spatula"), "a slice"),
        (DELI, "a slice of cake"),
        (listing("HousePlant"), "the pepper"),
        (listing("TicketMachine"), "the counter"),
    ],
)
def test_a_far_sense_or_a_mere_part_of_a_name_finds_nothing(turtle, phrase):
    assert kinds(world(turtle).interpret(f"Pick up {phrase}.")) == set()


@pytest.mark.parametrize(
    ("phrase", "offered"),
    [
        ("the nails", "NailBox"),
        ("the oil bottle", "OilCan"),
        ("the bottle of oil", "OilCan"),
        ("the basket", "Dustbin"),
    ],
)
def test_a_related_noun_is_offered_and_nothing_is_moved(phrase, offered):
    result = world(WORKSHOP).interpret(f"Put {phrase} in the van.")
    assert (kinds(result), moves(result)) == ({offered}, [])
    assert "approximate" in codes(result)


def test_a_prohibition_covers_the_longer_names_too():
    assert kinds(world(WORKSHOP).interpret("Do not take a drill.")) == {"Drill", "HammerDrill"}


@pytest.mark.parametrize(
    ("turtle", "text", "expected"),
    [
        (WORKSHOP, "Put the saw on the top shelf of the cabinet.", ("Saw", "ToolCabinet")),
        (WORKSHOP, "Put the box of nails in the boot of the van.", ("NailBox", "Van")),
        (WORKSHOP, "Put the saw on the van roof.", ("Saw", "Van")),
        (WORKSHOP, "Put the saw on the edge of the roof of the van.", ("Saw", "Van")),
        (DELI, "Put the ham on the bottom shelf in the oven.", ("Ham", "Oven")),
        (DELI, "Put the ham on the shelf.", ("Ham", "Shelf")),
        (
            DELI + f"{thing('Shelf')} :partOf {thing('Oven')} .",
            "Put the ham on the shelf of the oven.",
            ("Ham", "Shelf"),
        ),
    ],
)
def test_an_unlisted_part_is_its_whole_as_a_place(turtle, text, expected):
    assert moves(world(turtle).interpret(text)) == [expected]


def test_what_is_on_an_inner_shelf_is_in_the_whole():
    conversation = sed.Conversation(
        world(DELI + f"{thing('Cup')} :in {thing('Worktop')} . {thing('Cheese')} :on {thing('Worktop')} .")
    )
    conversation.say("Put the ham on the top shelf of the oven.")
    assert list(map(kind_of, conversation.say("What is in the oven?").found)) == ["Ham"]


def test_a_listed_thing_keeps_its_name_though_it_could_be_a_part():
    result = world(listing("Cushion Box Sofa")).interpret("Pick up the cushion in the box.")
    assert kinds(result) == {"Cushion"}


@pytest.mark.parametrize("phrase", ["the cabinet door", "the door of the cabinet", "the cabinet's door"])
def test_to_open_its_door_is_to_open_the_thing(phrase):
    effects = world(WORKSHOP).interpret(f"Open {phrase}.").effects
    assert [(kind_of(each.entity), each.value) for each in effects] == [("ToolCabinet", "open")]


def test_a_room_is_not_opened_for_its_door():
    assert kinds(world(listing("Kitchen")).interpret("Open the kitchen door.")) == set()


@pytest.mark.parametrize(
    "then",
    [
        "put the saw inside",
        "put the saw in",
        "put in the saw",
        "put the saw in there",
        "put the saw on the top shelf",
    ],
)
def test_inside_is_in_what_was_opened(then):
    assert moves(world(WORKSHOP).interpret(f"Open the cabinet and {then}.")) == [("Saw", "ToolCabinet")]
    assert moves(world(WORKSHOP).interpret(f"Wipe the cabinet and {then}.")) == []


def test_inside_gives_way_to_a_place_that_is_named():
    result = world(WORKSHOP).interpret("Open the cabinet and put the jar with the chalk inside on the workbench.")
    assert kinds(result, "goal") == {"Workbench"}


def test_what_was_opened_is_saved_with_the_conversation(tmp_path):
    conversation = sed.Conversation(world(WORKSHOP))
    conversation.say("Open the cabinet.")
    conversation.save(tmp_path / "talk.json")
    later = sed.Conversation.load(tmp_path / "talk.json")
    assert moves(later.say("Put the saw inside.")) == [("Saw", "ToolCabinet")]


def test_the_goal_is_the_support_whatever_the_position():
    scenario, chance = world(WORKSHOP), random.Random(6)
    positions = ["next to", "behind", "in front of", "to the left of", "under"]
    supports = {"on the workbench": "Workbench", "in the van": "Van", "on the top shelf of the cabinet": "ToolCabinet"}
    for position, (support, goal) in itertools.product(positions, supports.items()):
        theme, landmark = chance.sample(["Saw", "Vice", "Rag", "Chalk", "Drill"], 2)
        result = scenario.interpret(f"Put the {theme.lower()} {position} the {landmark.lower()} {support}.")
        roles = [kinds(result, role) for role in ("theme", "position", "goal")]
        assert (result.status, roles) == ("ok", [{theme}, {landmark}, {goal}]), result.text


@pytest.mark.parametrize(
    ("facts", "text"),
    [
        (f"{thing('Vice')} :on {thing('Workbench')} .", "Put the saw next to the vice on the workbench."),
        (":shed a :Room .", "Put the saw next to the vice in the shed."),
        (listing("Stool"), "Put the stool next to the vice on the workbench."),
    ],
)
def test_a_position_stays_the_goal_where_the_rest_describes_it(facts, text):
    assert kinds(world(WORKSHOP + facts).interpret(text), "goal") == {"Vice"}


def test_two_supports_are_asked_about():
    result = world(WORKSHOP + ":other a :Workbench .").interpret("Put the saw next to the vice on the workbench.")
    assert result.status == "tied"


def test_a_user_adds_synonyms_forms_and_parts(tmp_path):
    words = tmp_path / "yard.lex"
    lines = ["cue SYNONYM bowser, tanker {group=tanker}", "cue FORM ingot {sort=portion}", "cue PART hopper {sort=in}"]
    words.write_text("\n".join(["format 1", *lines]))
    yard = world(listing("Tanker ZincIngot"), words=[words])
    assert moves(yard.interpret("Put the zinc in the hopper of the bowser.")) == [("ZincIngot", "Tanker")]
