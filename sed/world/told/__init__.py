"""The terms that told facts are kept in. docs/telling.md lists them.

Things, classes and qualities are under `TOLD`, and are a world's vocabulary like any other. Verbs, events, denials and
the log of changes are under `SAID`. Those are found by their exact words, and so are kept out of the indexes of names.
"""

from enum import StrEnum

from sed.world.names import words_of
from sed.world.paths import Path, after_any, either, inverse, step
from sed.world.terms import OWL, SAID, SED, XSD, Literal, Term, Triple, local_name

TOLD = SED + "told:"
IN, ON, AT = SED + "in", SED + "on", SED + "located"
WITH, HELD_BY, OWNED_BY = SED + "with", SED + "held_by", SED + "owned_by"
PLACING = {"in": IN, "on": ON, "at": AT}
HOLDER = either(map(step, PLACING.values()))
PLACED = {
    "in": after_any(HOLDER, either([step(IN), step(AT)])),
    "on": after_any(step(IN), either([step(ON), step(AT)])),
    "at": after_any(HOLDER, HOLDER),
}
# From a thing to itself and all who carry it; and from a holder or a place to what it has.
CARRIED = Path("repeated", (step(HELD_BY),))
STOCK = either([step(WITH), inverse(HOLDER)])
# For an adjective that rules out no other.
QUALITY = TOLD + "quality"
COLOUR = TOLD + "colour"
# The class of whoever is known only by a name, and so is presumed to be a person.
SOMEONE = TOLD + "Someone"
PERSON, ANIMAL = TOLD + "Person", TOLD + "Animal"
# Several things that were told of together are one group, with a count if that was said.
COUNT, SEVERAL, PART_OF = SAID + "count", SAID + "several", SAID + "partOf"
# How large a place is, from 1 for a box to 8 for a continent. A thing is in only one place of each size.
EXTENT = SAID + "extent"
# The extent of a room, a garden or a shop: the least of the places that one goes to.
SITE = 3
# A group that is an amount, such as "20 pounds", has its unit.
UNIT = SAID + "in"
GENDER = SAID + "gender"
ANYTHING = OWL + "Thing"
NOTHING_KNOWN = OWL + "Nothing"
TRUE = Literal("true", XSD + "boolean")
_DENIED = SAID + "not:"


class Said(StrEnum):
    """The sorts of term that are coined from a word, each with a prefix of its own."""

    # Between a verb's subject and its object, or what a preposition brings in: "chase", "work in".
    VERB = "verb"
    # True of the subject of a verb with no object, and of a passive with no agent.
    DOES = "does"
    UNDERGOES = "undergoes"
    # From an owner to its "sister" or "editor".
    NOUN = "noun"
    # After "is": "afraid of", "north of".
    LINK = "is"
    # A verb's class of events, and each of those events; and their roles.
    EVENT = "event"
    ROLE = "role"
    # A number on a scale, the unit that it was said in, and "has more of it than".
    SCALE = "scale"
    UNIT = "unit"
    MORE = "more"
    LOG = "log"

    def term(self, words: str) -> str:
        return f"{SAID}{self}:{slug(words)}"

    def has(self, term: object) -> bool:
        return isinstance(term, str) and term.startswith(f"{SAID}{self}:")


def slug(words: str) -> str:
    return "".join(letter if letter.isalnum() else "_" for letter in words)


def words_in(term: str) -> str:
    """What a term was coined from."""
    return term.rpartition(":")[2].replace("_", " ")


def noun_of(kind: str) -> str:
    return " ".join(words_of(local_name(kind)))


def class_named(noun: str) -> str:
    return TOLD + slug(noun.title()).replace("_", "")


def kind_itself(noun: str) -> str:
    """What stands for a whole kind, as "wolves" does in "sheep are afraid of wolves"."""
    return f"{TOLD}any:{slug(noun)}"


def is_kind_itself(term: object) -> bool:
    return isinstance(term, str) and term.startswith(TOLD + "any:")


def is_told(term: object) -> bool:
    return isinstance(term, str) and term.startswith((TOLD, SAID))


def denial_of(predicate: str) -> str:
    """The predicate for what is known not to be so. Either end of a denial may be a class, for any of its members."""
    return _DENIED + predicate


def denied_by(predicate: str) -> str | None:
    return predicate[len(_DENIED) :] if predicate.startswith(_DENIED) else None


def contrary_of(fact: Triple) -> Triple:
    subject, predicate, value = fact
    return subject, denied_by(predicate) or denial_of(predicate), value


def order_of(scale: str) -> str:
    """From the predicate for a scale's numbers to the one for "more than" on it."""
    return Said.MORE.term(words_in(scale))


def stated_by(path: Path) -> Path:
    """The one step by which a path is made to hold: its first alternative, without what it sees through."""
    while path.shape != "step" and path.parts:
        steps = [part for part in path.parts if part.shape != "repeated"]
        if path.shape == "chain" and len(steps) > 1:
            break
        path = steps[0]
    return path


def fact_along(link: Path, start: Term, end: Term) -> Triple:
    return (str(end), link.predicate, start) if link.backwards else (str(start), link.predicate, end)


def number_literal(number: float) -> Literal:
    return (
        Literal(str(int(number)), XSD + "integer") if number == int(number) else Literal(repr(number), XSD + "decimal")
    )
