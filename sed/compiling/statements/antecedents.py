"""What a pronoun stands for in a story: the most prominent thing that agrees with it in number, kind and gender."""

from collections.abc import Sequence
from typing import NamedTuple

from sed.compiling.statements.knowledge import gender_of, known
from sed.logic import forms
from sed.meaning.frames import Description, Flag, Sort
from sed.reference.focus import Mention
from sed.world import told
from sed.world.terms import TYPE
from sed.world.world import World

# A pronoun for an object passes over a creature for a lifeless thing, if that is among this many latest mentions.
_RECENT = 3


class Forerunner(NamedTuple):
    things: forms.ThingsForm
    description: Description
    kinds: frozenset[str]
    gender: str = ""
    is_named: bool = False

    @property
    def is_several(self) -> bool:
        return self.description.is_several and not isinstance(self.things, forms.Variable)


def antecedent_of(mention: Mention, world: World) -> Forerunner:
    """What has been told of a thing since it was mentioned says more than its noun did."""
    kinds, gender, is_named = mention.kinds, "", mention.description.sort is Sort.NAME
    if len(mention.entities) == 1:
        (thing,) = mention.entities
        classes = world.schema.above(world.facts.objects(thing, TYPE))
        nouns = sorted(
            filter(None, (gender_of(told.words_in(kind).lower()) for kind in world.facts.objects(thing, TYPE)))
        )
        gender = next(iter([*nouns, *(value.text for value in world.facts.objects(thing, told.GENDER))]), "")
        is_named = is_named or world.label(thing)[:1].isupper()
        if told.is_told(thing) and all(map(told.is_told, classes)):
            is_person, is_animal = not classes.isdisjoint((told.PERSON, told.SOMEONE)), told.ANIMAL in classes
            kinds = kinds - {"person", "animate"} | (
                {"person", "animate"} if is_person else {"animate"} if is_animal else set()
            )
            kinds |= {"presumed"} if told.SOMEONE in classes and told.PERSON not in classes else set()
    return Forerunner(forms.Named(mention.entities), mention.description, kinds, gender, is_named)


def chosen_for(pronoun: Description, flag: Flag | None, candidates: Sequence[Forerunner]) -> Forerunner | None:
    """`candidates` are in order of prominence, and `flag` is that of the pronoun's own slot."""
    refers, gender = pronoun.head.traits.get("refers"), known("words", "pronouns").get(pronoun.head.text, "")
    variables = [forerunner for forerunner in candidates if isinstance(forerunner.things, forms.Variable)]
    single = [forerunner for forerunner in candidates if not forerunner.is_several]
    if refers == "things":
        several = [forerunner for forerunner in candidates if forerunner.is_several]
        groups = [forerunner for forerunner in single[:_RECENT] if "organization" in forerunner.kinds]
        preferences = [
            [forerunner for forerunner in variables if "animate" in forerunner.kinds or forerunner.description.plural],
            variables,
            several,
            groups,
            # Scissors are "they", and so are the maples of "do maples lose their leaves?".
            [
                forerunner
                for forerunner in single[:_RECENT]
                if "plural" in forerunner.description.head.traits
                or (forerunner.description.head.text.endswith("s") and not forerunner.is_named)
            ],
        ]
    elif refers == "person":
        fitting = [forerunner for forerunner in (*variables, *single) if forerunner.gender in ("", gender)]
        people = [
            forerunner
            for forerunner in fitting
            if "person" in forerunner.kinds or (forerunner.is_named and "animate" in forerunner.kinds)
        ]
        preferences = [
            people,
            [forerunner for forerunner in fitting if "animate" in forerunner.kinds or forerunner.is_named],
        ]
    elif refers == "place":
        preferences = [[forerunner for forerunner in single if "place" in forerunner.kinds]]
    else:
        things = [forerunner for forerunner in single if forerunner.kinds.isdisjoint(("person", "time"))]
        lifeless = [
            forerunner
            for forerunner in single[:_RECENT]
            if forerunner.kinds.isdisjoint(("animate", "place", "time"))
            and flag is Flag.OBJECT
            and not forerunner.is_named
        ]
        # Whoever is only presumed to be a person, as "Acme" is, may be an "it" after all.
        presumed = [forerunner for forerunner in single if "presumed" in forerunner.kinds and not forerunner.gender]
        at_once = presumed[:1] if flag is Flag.SUBJECT and presumed[:1] == single[:1] and not things[:1] else []
        preferences = [
            [forerunner for forerunner in variables if "person" not in forerunner.kinds],
            variables,
            lifeless,
            at_once,
            things,
            presumed,
            # A printer need not be a person.
            [
                forerunner
                for forerunner in single
                if any("animate" not in sense.kinds for sense in forerunner.description.head.nouns[:_RECENT])
            ],
        ]
    return next((group[0] for group in preferences if group), None)
