"""Names and amounts, put into one shape however they were parsed."""

from sed.compiling.accounting import Surroundings, whole_extent
from sed.compiling.phrases.predicates import is_be
from sed.compiling.quantities import amount_at, fraction_at, number_in
from sed.compiling.statements.knowledge import gender_of, known
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Slot, Sort, head_of
from sed.meaning.senses import Extent, Word
from sed.words.tokens import TextToken
from sed.world.names import labels_of

# On a name, the slot with this flag holds the phrase that describes its bearer: "his nephew" for "his nephew Finn".
APPOSITION = Flag.ATTRIBUTE
_LONGEST_BOUND = 3


def plain_nominal(thing: Description, around: Surroundings, *, is_singular: bool) -> Description:
    """`is_singular` if a verb shows it to be, as that of "Boris is" does."""
    is_all = thing.quantifier == "every" or (thing.quantifier == "the" and not thing.numeral and thing.number == 2)
    if thing.sort is Sort.ELLIPSIS and is_all and thing.slots and thing.slots[0].relation == "of":
        # A quantifier over a pronoun adds nothing to it. "All of them" and "both of them" are "them".
        whole = thing.slots[0].filler
        if isinstance(whole, Description) and whole.sort is Sort.PRONOUN:
            return whole._replace(slots=(*whole.slots, *thing.slots[1:]))
    if thing.sort in (Sort.PRONOUN, Sort.GAP) or thing.asks or "quantifier" in thing.head.traits:
        return thing
    if amount := _as_amount(thing, around):
        return amount
    if thing.numeral and thing.head.text in known("scales", "bare") and not (thing.qualities or thing.slots):
        return thing._replace(
            head=thing.numeral, sort=Sort.ELLIPSIS, span=Extent(thing.span.start, thing.numeral.span.end)
        )
    if thing.determiner and thing.determiner.text in known("words", "vague") and not thing.plural:
        # To spend time is not to spend a lot of it.
        much = Qualifier(Word(known("words", "much"), known("words", "much"), thing.determiner.span, {}))
        thing = thing._replace(qualities=(much, *thing.qualities))
    if (
        thing.determiner
        and thing.numeral
        and thing.number != 1
        and "plural" not in thing.head.traits
        and (
            thing.quantifier == "a"
            or (thing.qualities[:1] and around.lexicon.cue(thing.qualities[0].word.text, "MEASURE"))
        )
    ):
        # A number that is part of a modifier is not a count. "A 14-inch screen" is one screen.
        thing = thing._replace(
            number=None, numeral=None, plural=False, qualities=(Qualifier(thing.numeral), *thing.qualities)
        )
    return _with_apposition(_as_name(thing, around, is_singular), around)


def _named(words: list[TextToken], around: Surroundings, noun: str = "") -> Description:
    span = Extent(words[0].span.start, words[-1].span.end)
    text = " ".join(token.text for token in words)
    traits = {"written": around.said(span), **({"noun": noun} if noun else {})}
    return Description(Word(text, text, span, traits), span, Sort.NAME, "the")


def _as_name(thing: Description, around: Surroundings, is_singular: bool) -> Description:
    if thing.sort is Sort.ELLIPSIS or "written" in thing.head.traits:
        return thing
    lexicon = around.lexicon
    words = [word.span for word in (thing.head, *(quality.word for quality in thing.qualities))]
    tokens = around.tokens_in(Extent(min(words).start, max(words).end))
    if not tokens:
        return thing
    is_bare = not (thing.determiner or thing.possessor or thing.numeral)
    if is_bare and any("label" in quality.word.traits for quality in thing.qualities):
        return _named(tokens, around, thing.head.lemma if thing.sort is Sort.NOUN else "")._replace(slots=thing.slots)
    if is_bare and not thing.qualities and len(tokens) == 2 and tokens[0].text.isalpha() and tokens[1].text.isdecimal():
        # A noun and a number are a name, where the world has that name. "Room 12", once the world has it.
        return _named(tokens, around, tokens[0].text)._replace(slots=thing.slots)
    start = len(tokens)
    while start and (
        tokens[start - 1].capitalised
        or (
            start < len(tokens)
            and gender_of(tokens[start - 1].text)
            and tokens[start - 1].text in known("words", "titles")
        )
    ):
        start -= 1
    if is_bare and _opens_with_name(thing, tokens, start, around, is_singular):
        start = 0
    elif thing.sort is Sort.NAME and start == len(tokens):
        start = len(tokens) - len(around.tokens_in(thing.head.span))
        if thing.determiner or (not _is_borne(tokens[start:], around) and lexicon.head_senses(thing.head.text)):
            # The world calls something "the kitchen", and that is no name.
            plurals = (other.lemma for other in lexicon.readings(thing.head.text) if "plural" in other.traits)
            lemma = next(plurals, thing.head.lemma)
            head = thing.head._replace(lemma=lemma, nouns=lexicon.head_senses(lemma))
            quantifier, is_plural = thing.quantifier if thing.determiner else "", lemma != thing.head.lemma
            return thing._replace(sort=Sort.NOUN, head=head, quantifier=quantifier, plural=is_plural)
    if start == len(tokens):
        return thing
    is_neither = (
        thing.quantifier in ("no", "a") and not thing.plural and any(slot.relation == "or" for slot in thing.slots)
    )
    is_neither = is_neither and not (thing.determiner and thing.determiner.text in known("words", "typical"))
    is_common = (thing.quantifier not in ("the", "") and not is_neither) or (
        thing.sort is Sort.NOUN
        and thing.plural
        and not is_singular
        and start == 0
        and not lexicon.is_name(tokens[-1].text)
        and not _is_borne(tokens, around)
        and bool(lexicon.head_senses(tokens[-1].text))
    )
    before = [quality for quality in thing.qualities if quality.word.span.end <= tokens[start].span.start]
    naming = before.pop() if before and is_naming(before[-1].word, around) else None
    if (is_common and not naming) or (thing.possessor and not before):
        return thing._replace(sort=Sort.NOUN)
    name = _named(tokens[start:], around)
    if is_neither and thing.quantifier == "no":
        name = name._replace(quantifier=thing.quantifier, determiner=thing.determiner)
    if not before:
        return name._replace(slots=thing.slots, span=Extent(thing.span.start, name.span.end))
    noun = before[-1].word
    reading = next((other for other in lexicon.readings(noun.text) if other.category == "N"), None)
    if reading is None:
        return name._replace(slots=thing.slots, span=Extent(thing.span.start, name.span.end))
    head = Word(noun.text, reading.lemma, noun.span, reading.traits, reading.nouns)
    span = Extent(thing.span.start, name.span.start)
    described = thing._replace(
        head=head, span=span, sort=Sort.NOUN, qualities=tuple(before[:-1]), slots=(), plural=False
    )
    return name._replace(slots=(Slot(APPOSITION, described), *thing.slots))


def is_naming(word: Word, around: Surroundings) -> bool:
    readings = around.lexicon.readings(word.text)
    return any("names" in sense.traits for reading in readings if reading.lemma != word.text for sense in reading.verbs)


def _is_borne(tokens: list[TextToken], around: Surroundings) -> bool:
    """Whether the world has a thing of this name, spelt with a capital."""
    world = around.world
    bearers = (
        term for term in world.names.called(" ".join(token.text for token in tokens)) if world.is_individual(term)
    )
    return any(label[0].isupper() for bearer in bearers for label in labels_of(world.facts, bearer))


def _opens_with_name(
    thing: Description, tokens: list[TextToken], start: int, around: Surroundings, is_singular: bool
) -> bool:
    """A capital at the start of a sentence shows nothing, so "Kit left" and "Birds left" are told apart by number."""
    first = tokens[0]
    if _is_borne(tokens, around):
        return True
    if not first.has_capital or (start > 1 and len(tokens) > 1):
        return False
    readings = around.lexicon.readings(first.text)
    if len(tokens) > 1:
        return (
            bool(gender_of(first.text))
            or not any(reading.category in ("N", "ADJ") for reading in readings)
            or thing.sort is Sort.NAME
        )
    if thing.sort is Sort.NAME or is_singular or (gender_of(first.text) and around.lexicon.is_name(first.text)):
        return True
    return not thing.plural or (
        not readings
        and not around.world.schema.classes.intersection(around.world.names.called(thing.head.lemma))
        and not is_plural_verb(around, first)
    )


def is_plural_verb(around: Surroundings, subject: TextToken) -> bool:
    following = around.tokens_in(Extent(subject.span.end, subject.span.end + 20))[:1]
    readings = [reading for token in following for reading in around.lexicon.readings(token.text)]
    return any(
        reading.traits.get("agrees") == "plural" or reading.traits.get("inflection") == "base" for reading in readings
    )


def _with_apposition(thing: Description, around: Surroundings) -> Description:
    """Read a name beside a noun as one thing. For example: "A dog called Rex", "Rex, a dog," and "her dog, Rex,"."""
    for slot in thing.slots:
        other, others = slot.filler, tuple(each for each in thing.slots if each is not slot)
        if isinstance(other, CaseFrame) and other.passive and is_naming(other.verb, around) and thing.sort is Sort.NOUN:
            names = [each.filler for each in other.slots if each.flag is not Flag.SUBJECT and each.link is None]
            if len(names) == 1 and isinstance(names[0], Description):
                name = _named(around.tokens_in(names[0].span), around)
                rest = (*others, *names[0].slots, *(each for each in other.slots if each.link))
                if all(each.flag is not Flag.CONJUNCT for each in rest):
                    said = thing._replace(slots=rest, span=Extent(thing.span.start, name.span.start))
                    return name._replace(slots=(Slot(APPOSITION, said),))
        elif slot.flag is Flag.CONJUNCT and slot.link and slot.link.text == "," and isinstance(other, Description):
            other = _as_name(other, around, False)
            if named := _each_named(thing._replace(slots=others), other, around):
                return named
            if (thing.sort is Sort.NAME) != (other.sort is Sort.NAME) and all(
                e.flag is not Flag.CONJUNCT for e in other.slots
            ):
                name, said = (
                    (thing._replace(slots=others), other)
                    if thing.sort is Sort.NAME
                    else (other, thing._replace(slots=others))
                )
                return name._replace(slots=(Slot(APPOSITION, said), *name.slots))
    return thing


def _each_named(group: Description, names: Description, around: Surroundings) -> Description | None:
    """Give each name of a list the noun before it. "Two sons, Raj and Dev" is "a son Raj, and a son Dev"."""
    joined = [slot for slot in names.slots if slot.flag is Flag.CONJUNCT]
    if not (group.sort is Sort.NOUN and group.number == len(joined) + 1 > 1 and names.sort is Sort.NAME):
        return None
    one = Slot(APPOSITION, group._replace(number=None, numeral=None, plural=False))
    others = [(slot, _as_name(slot.filler, around, False)) for slot in joined if isinstance(slot.filler, Description)]
    if any(name.sort is not Sort.NAME or name.slots for _, name in others):
        return None
    return names._replace(slots=(one, *(slot._replace(filler=name._replace(slots=(one,))) for slot, name in others)))


def _as_amount(thing: Description, around: Surroundings) -> Description | None:
    """Mark a phrase that is an amount. "5 km", "$20", "an hour": its head gets the trait `amount`, with the unit."""
    if "amount" in thing.head.traits:
        return thing
    span = Extent(thing.numeral.span.start if thing.numeral and thing.bound else thing.span.start, thing.span.end)
    tokens = around.tokens_in(span)
    words = [token.text for token in tokens]
    found = amount_at(words, 0, around.lexicon) or fraction_at(words, 0, around.lexicon)
    if not found or not found[1] or found[2] != len(words):
        return None
    if not any(map(str.isalpha, words[-1:])) or words[-1][0].isdigit():
        noun = known("words", "currencies").get(found[1], found[1].lower())
    else:
        noun = next(
            (reading.lemma for reading in around.lexicon.readings(words[-1]) if reading.category == "N"), words[-1]
        )
    head = Word(noun, noun, tokens[-1].span, {"amount": found[1]}, around.lexicon.head_senses(noun))
    numeral = thing.numeral or Word(words[0], words[0], tokens[0].span, {"value": str(found[0])})
    scale = tuple(quality for quality in thing.qualities if "measure" in quality.word.traits)
    return thing._replace(
        head=head,
        sort=Sort.NOUN,
        quantifier="a",
        number=found[0],
        numeral=numeral,
        plural=found[0] != 1,
        qualities=scale,
        determiner=None,
    )


def with_amounts(frame: CaseFrame, around: Surroundings) -> CaseFrame:
    """Join an amount to the adjective that it measures.

    "38 metres tall" as one phrase, where it was parsed as an adverb and an adjective. "Ran 5 km" has an object.
    """
    slots = list(frame.slots)
    for at in reversed(range(len(slots))):
        said = slots[at].filler
        # An amount before a word of sequence is a time. "Ninety minutes later" says when.
        is_when = any(head_of(slot.filler).text in known("adverbs", "sequence") for slot in slots[at + 1 : at + 2])
        if (
            isinstance(said, Qualifier)
            and said.amount is not None
            and not is_when
            and (amount := _measure(said, around))
        ):
            slots[at] = Slot(Flag.OBJECT, amount)
        thing = slots[at].filler
        following = slots[at + 1] if at + 1 < len(slots) else None
        if not (isinstance(thing, Description) and following and is_be(frame) and slots[at].flag is Flag.OBJECT):
            continue
        if (
            following.flag is Flag.ATTRIBUTE
            and isinstance(following.filler, Qualifier)
            and (amount := _as_amount(thing, around))
        ):
            word = following.filler.word
            scale = Qualifier(word._replace(traits={**word.traits, "measure": ""}))
            slots[at : at + 2] = [Slot(Flag.OBJECT, amount._replace(qualities=(scale,)))]
    return frame._replace(slots=tuple(slots))


def _measure(said: Qualifier, around: Surroundings) -> Description | None:
    before = around.tokens_in(Extent(max(0, said.word.span.start - 60), said.word.span.start))
    if not before or (number := number_in(before[-1].text, around.lexicon)) is None:
        return None
    numeral = Word(before[-1].text, before[-1].text, before[-1].span, {"value": str(number)})
    start, bound = numeral.span.start, ""
    for length in range(1, min(_LONGEST_BOUND, len(before) - 1) + 1):
        words = " ".join(token.text for token in before[-1 - length : -1])
        readings = [reading.traits for reading in around.lexicon.readings(words) if reading.category == "BOUND"]
        if traits := next(iter(readings), around.lexicon.cue(words, "BOUND")):
            start, bound = before[-1 - length].span.start, traits["bound"]
    span = Extent(start, whole_extent(said).end)
    return Description(said.word, span, quantifier="a", plural=number != 1, number=number, bound=bound, numeral=numeral)
