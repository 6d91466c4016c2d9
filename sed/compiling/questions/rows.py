"""Which noun of a question can only mean the rows of a table that does not say what they are."""

from sed.compiling.accounting import NotUnderstood, Surroundings
from sed.compiling.phrases.groups import Groups
from sed.compiling.phrases.naming import group_words
from sed.meaning.frames import CaseFrame, Description, Sort, descriptions_in
from sed.reference.properties import property_words
from sed.world.names import labels_of
from sed.world.world import World

# What a table's rows may be: things, people or happenings, and no amounts.
_ROW_KINDS = frozenset({"physical", "person", "animate", "organization", "event", "information", "place"})


def noun_for_rows(frame: CaseFrame, around: Surroundings, groups: Groups) -> str:
    """The noun that can only stand for a table's rows.

    "Bike" in "How many bikes have 21 gears?" about data.csv: the one noun that the world has no meaning for.

    It is "" if there are more, or if the noun is not asked about or spoken of in general.
    """
    if not _has_unnamed_rows(around.world):
        return ""
    unknown = [
        phrase for phrase in descriptions_in(frame) if phrase.sort is Sort.NOUN and _is_unknown(phrase, around, groups)
    ]
    if len({phrase.head.lemma for phrase in unknown}) != 1:
        return ""
    thing = unknown[0]
    is_general = (
        thing.asks or thing.plural or thing.quantifier == "every" or any(quality.degree for quality in thing.qualities)
    )
    senses = around.lexicon.head_senses(thing.head.lemma)[:2]
    could_be_rows = not senses or any(not _ROW_KINDS.isdisjoint(sense.kinds) for sense in senses)
    return thing.head.lemma if is_general and could_be_rows else ""


def _has_unnamed_rows(world: World) -> bool:
    """Whether there is just one table, and neither a class nor a name such as "lamp" says what its rows are."""
    if not world.is_local or len(world.first_rows) != 1:
        return False
    row = world.first_rows[0]
    return all(map(world.is_topic, world.schema.classes)) and not any(map(str.islower, labels_of(world.facts, row)))


def _is_unknown(thing: Description, around: Surroundings, groups: Groups) -> bool:
    head = group_words(thing, around)[-1]
    if around.lexicon.cues(head.lemma) or property_words(around.world, around.lexicon).nouns([head.lemma]):
        return False
    try:
        return not groups.readings(thing, [head])
    except NotUnderstood:
        return not around.world.has_word(head.text)
