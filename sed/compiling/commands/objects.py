"""Taking a command's object apart: the phrases that it joins, the attribute that it names, and the thing."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

from sed.base.tuples import often_replaced
from sed.compiling.accounting import Surroundings
from sed.compiling.commands.requests import Request
from sed.compiling.quantities import may_be_in_value, read_value
from sed.meaning.frames import Description, Flag, Qualifier, Slot, Sort
from sed.meaning.senses import Extent, Word
from sed.words.tokens import TextToken


@often_replaced
class Member(NamedTuple):
    """One of the phrases that an object joins. `thing` is None for "the volume", which names only an attribute."""

    said: Description | None
    thing: Description | None
    slots: tuple[Slot, ...] = ()
    # Joined to the one before it by "or".
    is_alternative: bool = False


def joined_in(thing: Description, *, is_alternative: bool = False) -> list[Member]:
    """Split a phrase at its conjunctions. A modifier after the last part goes for all of them.

    So in "the lamp and the fan in the den", both are in the den.
    """
    members = [Member(thing, thing._replace(slots=()) if thing.slots else thing, (), is_alternative)]
    for slot in thing.slots:
        if slot.flag is Flag.CONJUNCT and isinstance(slot.filler, Description):
            members += joined_in(slot.filler, is_alternative=slot.relation == "or")
        else:
            members = [member._replace(slots=(*member.slots, slot)) for member in members]
    return members


def own_tokens(thing: Description, around: Surroundings) -> list[TextToken]:
    """The noun and the words before it, without its determiner, possessor or number."""
    starts = [thing.head.span.start, *(quality.word.span.start for quality in thing.qualities)]
    # A head that is shared, as in "the kitchen and bedroom lights", lies outside the phrase.
    shared = around.tokens_in(thing.head.span) if thing.head.span.start >= thing.span.end else []
    return around.tokens_in(Extent(min(starts), thing.span.end)) + shared


def described(tokens: Sequence[TextToken], like: Description, around: Surroundings) -> Description:
    """A phrase made of some of the sentence's words, with the determiner of another."""
    *before, last = tokens
    noun = next((reading for reading in around.lexicon.readings(last.text) if reading.category == "N"), None)
    head = (
        Word(last.text, noun.lemma, last.span, noun.traits, noun.nouns)
        if noun
        else Word(last.text, last.text, last.span, {})
    )
    qualities = []
    for token in before:
        readings = around.lexicon.readings(token.text) if around.lexicon.is_written(token.text) else ()
        adjective = next((reading for reading in readings if reading.category == "ADJ"), None)
        lemma, traits = (adjective.lemma, adjective.traits) if adjective else (token.text, {"noun": ""})
        qualities.append(Qualifier(Word(token.text, lemma, token.span, traits), traits.get("degree", "")))
    span = Extent(tokens[0].span.start, last.span.end)
    plural = "plural" in head.traits
    return like._replace(head=head, span=span, sort=Sort.NOUN, plural=plural, qualities=tuple(qualities), slots=())


def without_attribute(member: Member, request: Request) -> Member:
    """Move to the request what a phrase says of the attribute: "the fan speed", "colour blue", "more light"."""
    thing, around, devices, lexicon = member.thing, request.around, request.devices, request.around.lexicon
    if thing is None or thing.sort is Sort.PRONOUN:
        return member
    if thing.determiner and (value := read_value(around.words(thing.determiner.span), lexicon, devices)):
        thing = thing._replace(quantifier="", determiner=None) if value.direction and request.note(value) else thing
    tokens = own_tokens(thing, around)
    words = [token.text for token in tokens]
    apt = [may_be_in_value(word, lexicon, devices) for word in words]
    if not any(apt):
        return member._replace(thing=thing)
    endings = [(range(at, len(words)), tokens[:at]) for at in range(len(words)) if all(apt[at:])]
    beginnings = [(range(at), tokens[at:]) for at in range(len(words) - 1, 0, -1) if all(apt[:at])]
    said = (read_value([words[at] for at in taken], lexicon, devices) for taken, _ in (*endings, *beginnings))
    if not any(other and (other.attribute or other.colour or other.unit) for other in said):
        return member._replace(thing=thing)
    # A thing's name comes before a value's: "the shade" is a blind, and not a colour.
    covered = around.resolver.heads.nouns.named(thing.head.lemma, last_word=True).entities
    named = chain(around.world.names.called(" ".join(words)), covered)
    if any(around.world.is_individual(each) and any(devices.controls(each)) for each in named):
        # An attribute may yet stand before a whole label: "brightness desk lamp 50%".
        before = len(words) - len(thing.head.text.split())
        is_label = before > 0 and " " in thing.head.text and around.world.is_label(thing.head.text)
        is_named = is_label and devices.attributes_called(" ".join(words[:before]))
        endings, beginnings = [], [(range(before), tokens[before:])] if is_named else []
    for taken, rest in (*endings, *beginnings):
        value = read_value([words[at] for at in taken], lexicon, devices)
        is_last = taken.stop == len(words)
        is_shaded = value and (value.colour or (value.direction and value.number is not None))
        if is_shaded and len(taken) > 1 and rest and "N" in around.world.categories(words[taken.start]):
            # A word of a device's name is not read as a value. "The spa light blue" is a light, and blue. Nor is "the
            # spa light brightness 30" any lighter.
            continue
        if (
            value is None
            or (value.direction and not is_last)
            or (value.number is not None and not (value.unit or is_last))
        ):
            continue
        if (value.attribute or (is_last and (value.colour or value.unit))) and request.note(value):
            request.used.add(thing.span)
            if rest:
                return member._replace(thing=described(rest, thing, around))
            return member._replace(
                thing=thing.possessor and thing.possessor._replace(slots=()),
                slots=(*(thing.possessor.slots if thing.possessor else ()), *member.slots),
            )
    return member._replace(thing=thing)
