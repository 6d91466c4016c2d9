"""Semantic rules for noun phrases and their modifiers. The grammar calls these by name."""

from sed.meaning.frames import Description, Filler, Flag, Qualifier, Slot, Sort
from sed.meaning.senses import Extent, Word

Qualifiers = tuple[Qualifier, ...]
_LARGEST_NUMBER = 10**18


def _extend(thing: Description, start: int) -> Extent:
    return Extent(min(start, thing.span.start), thing.span.end)


def noun(word: Word) -> Description:
    sort = Sort.ELLIPSIS if "elliptic" in word.traits else Sort.NOUN
    return Description(word, word.span, sort, plural="plural" in word.traits)


def name(word: Word, first: Description | None = None) -> Description:
    """A name; `first` is the part of it read so far."""
    if first:
        span = Extent(first.span.start, word.span.end)
        word = word._replace(text=f"{first.head.text} {word.text}", lemma=f"{first.head.lemma} {word.lemma}", span=span)
    return Description(word, word.span, Sort.NAME, "the")


def pronoun(word: Word) -> Description:
    """A pronoun. "Anything" and "who" are not pronouns at heart: they describe, with a noun of their own."""
    traits = word.traits
    sort = Sort.NOUN if "quantifier" in traits else Sort.PRONOUN
    return Description(word, word.span, sort, traits.get("quantifier", "the"), "plural" in traits)


def determined(determiner: Word, thing: Description) -> Description:
    traits = determiner.traits
    span = _extend(thing, determiner.span.start)
    if "refers" in traits:
        return possessed(Description(determiner, determiner.span, Sort.PRONOUN, "the"), thing)
    if "other" in traits:
        thing = thing._replace(qualities=(Qualifier(determiner), *thing.qualities))
    number = int(traits["number"]) if "number" in traits else thing.number
    quantifier = traits["quantifier"]
    plural = thing.plural or "plural" in traits
    return thing._replace(span=span, quantifier=quantifier, number=number, plural=plural, determiner=determiner)


def elided(word: Word) -> Description:
    """The missing noun of a phrase, headed by the word that stands in for it."""
    return Description(word, word.span, Sort.ELLIPSIS)


def standing_alone(word: Word) -> Description:
    """A determiner with no noun: "take this", "get me some", "all of them"."""
    return determined(word, elided(word))


def numeral(first: Word, second: Word) -> Word:
    """Two numbers in a row that make no one number, as in "six thirty". No logical form takes this for a value."""
    left, right = (int(float(word.traits["value"])) for word in (first, second))
    value = str(min(left * right if right > left else left + right, _LARGEST_NUMBER))
    return Word(
        f"{first.text} {second.text}", value, Extent(first.span.start, second.span.end), {"value": value, "garbled": ""}
    )


def superlative_alone(determiner: Word, word: Word) -> Description:
    return determined(determiner, elided(word)._replace(qualities=quality(word)))


def counted(bound: Word | None, number: Word, thing: Description) -> Description:
    value = float(number.traits["value"])
    return thing._replace(
        span=_extend(thing, (bound or number).span.start),
        quantifier="a",
        number=int(value) if value.is_integer() else value,
        numeral=number,
        plural=value != 1,
        bound=bound.traits["bound"] if bound else "",
    )


def amount(bound: Word | None, word: Word) -> Description:
    """A number with its unit, read as one word: "20 °C", "$5"."""
    return counted(bound, word, noun(word))


def correlated(word: Word, thing: Description) -> Description:
    """ "Neither the fan nor the radio" is none of them. "Either" and "both" add nothing to "or" and "and"."""
    return thing._replace(quantifier="no") if word.traits.get("quantifier") == "no" else thing


def correlated_qualities(word: Word, qualities: Qualifiers) -> Qualifiers:
    """ "Neither red nor white" is not red and not white."""
    if word.traits.get("quantifier") != "no":
        return qualities
    return tuple(qualifier._replace(negated=not qualifier.negated, alternative=False) for qualifier in qualities)


def listed_before(thing: Description, rest: Slot) -> Slot:
    """In "the oven the fan and the radio", the fan is joined to the oven as the radio is to the fan."""
    return rest._replace(filler=modified(thing, rest))


def possessed(owner: Description, thing: Description) -> Description:
    return thing._replace(span=_extend(thing, owner.span.start), quantifier="the", possessor=owner)


def qualified(qualities: Qualifiers | None, thing: Description) -> Description:
    if not qualities:
        return thing
    return thing._replace(span=_extend(thing, qualities[0].word.span.start), qualities=qualities + thing.qualities)


def labelled(thing: Description, label: Word) -> Description:
    """ "Room 101": the label makes the phrase definite, as a name would."""
    span = Extent(thing.span.start, label.span.end)
    tag = Qualifier(label._replace(traits={"label": ""}))
    return thing._replace(span=span, quantifier="the", qualities=(*thing.qualities, tag))


def quality(word: Word) -> Qualifiers:
    return (Qualifier(word, word.traits.get("degree", "")),)


def noun_quality(word: Word) -> Qualifiers:
    return (Qualifier(word._replace(traits={**word.traits, "noun": ""})),)


def graded(degree: Word, qualities: Qualifiers) -> Qualifiers:
    first, traits = qualities[0], degree.traits
    first = first._replace(
        degree=traits.get("degree", first.degree),
        reversed=first.reversed or "reversed" in traits,
        negated=first.negated != ("negative" in traits),
    )
    return (first, *qualities[1:])


def joined(first: Qualifiers, conjunction: Word | None, second: Qualifiers) -> Qualifiers:
    alternative = bool(conjunction and conjunction.lemma == "or")
    return (*first, second[0]._replace(alternative=alternative), *second[1:])


def measure(number: Word, unit: Word) -> Qualifiers:
    return (Qualifier(unit, amount=float(number.traits.get("value", 1))),)


def phrase(preposition: Word, filler: Filler) -> Slot:
    return Slot(Flag.PREPOSITION, filler, preposition)


def governed(degree: Word | None, adjective: Word, preposition: Word, thing: Description) -> Slot:
    """A phrase that an adjective takes: "taller than the box", "as wide as it", "full of water"."""
    governor = quality(adjective)
    governor = graded(degree, governor) if degree else governor
    return Slot(Flag.PREPOSITION, thing, preposition, governor[0])


def denied(slot: Slot) -> Slot:
    return slot._replace(negated=not slot.negated)


def conjunct(conjunction: Word, thing: Description) -> Slot:
    return Slot(Flag.CONJUNCT, thing, conjunction)


def exception(word: Word, thing: Description) -> Slot:
    return Slot(Flag.EXCEPTION, thing, word)


def modified(thing: Description, slot: Slot) -> Description:
    return thing._replace(slots=(*thing.slots, slot))


def degree_asked(how: Word, adjective: Word) -> Description:
    """ "How tall" asks for a value on the adjective's scale."""
    return Description(adjective, Extent(how.span.start, adjective.span.end), quantifier="which")


def titled(title: Description, named: Description) -> Description:
    """ "Their reporter Mary Smith": the name says who, and the rest what she is."""
    return qualified(title.qualities + noun_quality(title.head), named)._replace(span=_extend(named, title.span.start))


def whose(word: Word, thing: Description) -> Description:
    owner = Description(word._replace(lemma="person", traits={"quantifier": "which"}), word.span, quantifier="which")
    return possessed(owner, thing)


def measured(bound: Word | None, word: Word, adjective: Word) -> Description:
    """ "22 years old": the adjective says what the amount is of."""
    scale = Qualifier(adjective._replace(traits={**adjective.traits, "measure": ""}))
    return amount(bound, word)._replace(qualities=(scale,))


def foremost(asked: Description, qualities: Qualifiers, things: Description) -> Description:
    """ "Which is older, A or B?" asks for the oldest of them."""
    nowhere = Extent(things.span.start, things.span.start)
    best = tuple(qualifier._replace(degree="superlative") if qualifier.degree else qualifier for qualifier in qualities)
    among = Slot(Flag.PREPOSITION, things, Word("", "of", nowhere, {}))
    return Description(
        asked.head._replace(text="", lemma="", traits={}),
        asked.span,
        Sort.ELLIPSIS,
        "the",
        qualities=best,
        slots=(among,),
    )


def ranged(word: Word, low: Word, thing: Description) -> Description:
    """ "Between 8 and 10 frames": at most ten, and at least eight."""
    least = amount(None, low)._replace(bound="at_least")
    limit = Slot(Flag.PREPOSITION, least, word._replace(text="of", lemma="of", traits={}))
    return thing._replace(bound="at_most", slots=(limit, *thing.slots))
