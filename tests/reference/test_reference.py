import pytest
from support import codes, filling, heads, referent, world

import sed


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Dim the reading lamp.", "lamp3"),
        ("Dim the light in the office.", "lamp1"),
        ("Dim the bedroom lamp.", "lamp2"),
        ("Dim the white lamp not in the bedroom.", "lamp3"),
        ("Dim the lamps that are off.", "lamp1 lamp3"),
        ("Dim the black or white lamps.", "lamp1 lamp2 lamp3"),
        ("Move the couch to the office.", "sofa1"),
        ("Switch off every device in the bedroom.", "heater1 lamp2"),
        ("Close the open windows.", "window1 window3"),
        ("Close all the windows but the one in the kitchen.", "window2 window3"),
        ("Close the windows in the kitchen and the bedroom.", "window1 window3"),
        ("Wash both mugs.", "mug1 mug2"),
        ("Wash the mug without a lid.", "mug2"),
        ("Wash the mug whose lid is green.", "mug1"),
        ("Wash the red mug and the sponge.", "mug1 sponge1"),
        ("Fetch Anna's book.", "book1"),
        ("Fetch the book owned by Anna.", "book1"),
        ("Fetch the heaviest box.", "box2"),
        ("Fetch the box lighter than the box under the bed.", "box1"),
        ("Fetch the key under the bed.", "key2"),
        ("Fetch the mug standing on the desk.", "mug2"),
        ("Open the box that the key is in.", "box2"),
        ("Clean the room where the heater is.", "bedroom"),
        ("Clean the room that contains the sofa.", "lounge"),
        ("Take the red mug and wash it.", "mug1"),
        ("Take the red mug. Wash the blue one.", "mug2"),
        ("Take the red mug and wash the other mug.", "mug2"),
        ("Fetch the red mug. Wash the mug.", "mug1"),
        ("Find the lamps in the lounge and dim them.", "lamp3"),
        ("What is on the shelf?", "book1 lamp3 radio1"),
        ("What does the drawer contain?", "key1"),
    ],
)
def test_what_a_phrase_stands_for(flat, text, expected):
    result = flat.interpret(text)
    assert (result.status, filling(result)) == ("ok", set(expected.split()))


def test_no_fact_is_not_the_same_as_false():
    text = "Switch on the black radio."
    silent = world(":r a :Radio .").interpret(text)
    assert (filling(silent), silent.referents[0].unverified) == ({"r"}, True)
    assert [(each.code, each.span.text) for each in silent.diagnostics] == [("unverified", "black")]
    assert filling(world(':r a :Radio ; :colour "red" .').interpret(text)) == set()
    assert world(":r a :Radio .", closed=True).interpret(text).status == "failed"


def test_a_failed_reference_says_what_there_is(flat):
    (error,) = flat.interpret("Wash the green mug.").diagnostics
    assert (error.code, error.span.text, error.hint) == (
        "no-referent",
        "the green mug",
        "There is the red mug, the blue mug.",
    )


@pytest.mark.parametrize(
    ("turtle", "phrase", "expected"),
    [
        (":a a :Printer . :b a :PrinterStand .", "the printer", "a"),
        (":a a :Printer . :b a :PrinterStand .", "the stand", "b"),
        (":a a :Table . :b a :CoffeeTable .", "the table", "a"),
        (":a a :Table . :b a :CoffeeTable .", "the tables", "a b"),
        (":a a :Sofa . :b a :Couch .", "the couch", "b"),
        (":a a :Glasses . :b a :Glass .", "the glass", "b"),
        (":a a :Bedroom . :b a :Room .", "the bed room", "a"),
        (":room_R529 a :Space . :room_R530 a :Space .", "room R529", "room_R529"),
        (":Room101 a :Space . :Room102 a :Space .", "room 101", "Room101"),
        (":table_7 a :Element . :sofa_8 a :Element .", "the couch", "sofa_8"),
        (':a a :X1 . :X1 skos:altLabel "gizmo"@en-GB . :b a :X2 . :X2 rdfs:label "gizmo"@de .', "the gizmo", "a"),
        (":a a :Key ; :hasColor :Red . :b a :Key .", "the red key", "a"),
        (':a a :Cat ; :colour "grey" . :b a :Cat .', "the gray cat", "a"),
        (":a a :Door ; :isOpen false . :b a :Door ; :isOpen true .", "the closed door", "a"),
        (":a a :Pump ; :feeds :t . :b a :Pump . :t a :Tank .", "the pump that feeds the tank", "a"),
        (
            ":a a :Dog . :b a :Dog . :c a :Cat . [] a :Chase ; :agent :a ; :theme :c .",
            "the dog that chased the cat",
            "a",
        ),
    ],
)
def test_any_rdf_brings_its_own_words(turtle, phrase, expected):
    result = world(turtle, closed=True).interpret(f"Inspect {phrase}.")
    assert (result.status, filling(result)) == ("ok", set(expected.split()))


def test_a_near_miss_is_taken_only_in_an_open_world_and_is_reported():
    result = world(":c a :Computer .").interpret("Fetch the laptop.")
    assert (filling(result), codes(result)) == ({"c"}, {"approximate", "not-understood"})
    assert world(":c a :Computer .", closed=True).interpret("Fetch the laptop.").status == "failed"
    assert filling(world(":den a :Room .").interpret("Clean the kitchen.")) == set()


@pytest.mark.parametrize(
    "turtle",
    [
        ":a :stowedIn :h . :stowedIn rdfs:subPropertyOf sed:in .",
        ":a :p :h . :p rdfs:subPropertyOf :q . :q rdfs:subPropertyOf :locatedIn .",
        ":h :keeps :a . :keeps owl:inverseOf :locatedIn .",
        ":h :containsElement :a .",
        ":a :p :m . :m :q :h . :locatedIn owl:propertyChainAxiom (:p :q) .",
        ":a :p :m . :m :p :n . :n :locatedIn :h . :locatedIn owl:propertyChainAxiom (:p :locatedIn) .",
        ":a :locatedIn :m . :m :p :n . :n :p :h . :locatedIn owl:propertyChainAxiom (:locatedIn :p) .",
        ':a :p42 :h . :p42 rdfs:label "is located in" .',
        ":a :on :t . :t :isPartOf :u . :u :hasLocation :h .",
    ],
)
def test_in_follows_inference_and_sees_through(turtle):
    result = world(f":a a :Jug . :b a :Jug . :h a :Hall . {turtle}", closed=True).interpret(
        "Fetch the jug in the hall."
    )
    assert filling(result) == {"a"}


def test_a_mapping_can_be_overridden():
    turtle = ":a a :Jug ; :in :h . :h a :Hall . :in a sed:Unmapped ."
    assert world(turtle, closed=True).interpret("Fetch the jug in the hall.").status == "failed"


MAP = """[] sed:nearWithin 2 .
    :c1 a :Cup ; sed:x 0 ; sed:y 0 . :c2 a :Cup ; sed:x 9 ; sed:y 1 . :c3 a :Cup ; sed:x 4 ; sed:y 8 .
    :t a :Table ; sed:x 1 ; sed:y 0 . :s a :Sofa ; sed:x 9 ; sed:y 2 . :k a :Kettle ; sed:x 20 ; sed:y 20 ."""


@pytest.mark.parametrize(
    ("phrase", "expected"),
    [
        ("on the table", "c1"),
        ("near the sofa", "c2"),
        ("to the left of the table", "c1"),
        ("behind the sofa", "c3"),
        ("nearest to the kettle", "c3"),
        ("furthest from the table", "c3"),
        ("on the right", "c2"),
    ],
)
def test_positions(phrase, expected):
    assert filling(world(MAP).interpret(f"Wash the cup {phrase}.")) == {expected}


def test_on_a_map_what_is_far_away_is_a_destination():
    assert heads(world(MAP).interpret("Bring the cup on the table near the kettle.")) == "on>cup near>bring"


def test_nearness_is_no_evidence_for_on_where_support_is_recorded():
    assert world(MAP + ":c2 :on :s .", closed=True).interpret("Wash the cup on the table.").status == "failed"


def test_told_sentences_become_facts_and_set_the_focus():
    before = world(":t a :Table . :b a :Box . :k a :Block .", closed=True)
    after = before.told("There is a red box on the table.")
    text = "Put the block in the box on the table."
    assert before.interpret(text).status == "failed"
    assert filling(after.interpret(text), "goal") == filling(after.interpret("Open it.")) == {"box_1"}
    assert filling(after.interpret("Open the box.")) == filling(after.interpret("Open the red box.")) == {"box_1"}
    assert len(after.graph()) > len(before.graph())
    assert after.query("(the ?x (box ?x (colour=red)))") == ("urn:sed:told:box_1",)


def test_a_statement_holds_for_the_rest_of_its_text_and_no_longer(flat):
    assert referent(flat.interpret("There is a vase on the sofa. Wash the vase."), "sofa") == {"sofa1"}
    assert flat.interpret("There is a vase on the sofa. Wash the vase.").status == "ok"
    assert flat.interpret("Wash the vase.").status == "failed"


@pytest.mark.parametrize(
    ("text", "code"), [("The mug is on the bed.", "ambiguous"), ("Every lamp is not on.", "not-a-fact")]
)
def test_what_cannot_be_told_is_refused(flat, text, code):
    with pytest.raises(sed.SedError) as error:
        flat.told(text)
    assert error.value.code == code


def test_on_a_map_of_positions_alone_what_is_near_counts_as_on():
    scenario = world(
        """:map sed:nearWithin 2 . :p a :Pillow ; sed:x 0 ; sed:y 0 .
        :a a :Wallet ; sed:x 9 ; sed:y 9 . :b a :Wallet ; sed:x 1 ; sed:y 0 ."""
    )
    result = scenario.interpret("Get the wallet on the pillow.")
    assert (filling(result), result.attachments[0].rule) == ({"b"}, "referential-success")
