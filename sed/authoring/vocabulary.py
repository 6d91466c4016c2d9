"""Words: those that nobody knows, and those that the glossary does not approve."""

from collections.abc import Collection, Iterator
from string import ascii_lowercase

from sed.authoring.familiarity import Familiarity
from sed.authoring.faults import Fault, Rewrite
from sed.authoring.knowledge import is_derived
from sed.authoring.rewrites import replaced, with_other_word
from sed.authoring.sentence import ParsedSentence
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Qualifier, head_of
from sed.meaning.senses import Extent, Word
from sed.words.glossary import MAX_PHRASE_WORDS, GlossaryTerm
from sed.words.lexicon import Lexicon
from sed.words.marks import written_tag

_PARTS = {"N": "a noun", "V": "a verb", "ADJ": "an adjective", "ADV": "an adverb"}
# Shorter than this, what is no word is an abbreviation or a variable.
_SHORTEST_WORD = 4
_SHORTEST_PART, _SHORTEST_TELLING, _LONGEST_WORD = 3, 6, 30
# Nobody makes the same slip more often than this in one document.
_MOST_SLIPS = 2


def word_faults(sentence: ParsedSentence, known: Familiarity, *, strict: bool, every_word: bool) -> Iterator[Fault]:
    """Acronyms, code and quotations are not words. Only a `strict` check wants names to be known.

    Otherwise an unknown word is mostly jargon, and is noted if it looks like a slip, or for `every_word`.
    """
    lexicon = sentence.language.lexicon

    def is_known(word: str) -> bool:
        return bool(lexicon.readings(word))

    for problem in sentence.problems:
        if problem.code in ("unknown-word", "respelled") and (span := problem.span):
            written = sentence.said(span)
            is_word = written.replace("-", "").isalpha() and written[1:].islower() and len(written) >= _SHORTEST_WORD
            tokens = [token for token in sentence.tokens if token.span.overlaps(span)]
            is_exempt = any(token.quoted or (token.capitalised and not strict) for token in tokens)
            is_exempt = is_exempt or (not strict and is_derived(written.lower(), is_known))
            if not is_word or is_exempt or is_known(written.lower()):
                continue
            if not strict and (meant := _meant_by(written.lower(), lexicon, known)):
                yield Fault("unknown-word", f'"{written}" is not a known word, and may be a slip for "{meant}"', span)
            elif strict or every_word:
                message = problem.message if problem.code == "unknown-word" else f'"{written}" is not a known word'
                yield Fault("unknown-word", message, span)
    if sentence.language.lexicon.glossary:
        words = {word.span: (word, part) for frame in sentence.frames for word, part in _parts_in(frame)}
        for word, category in words.values():
            if sentence.text[word.span.start : word.span.start + 1] not in ("`", ""):
                yield from _glossary_faults(sentence, word, category)
        yield from _function_word_faults(sentence, words)


def _slips_from(word: str) -> Iterator[str]:
    """With one letter dropped, added or changed, or two neighbours swapped. The first letter is seldom wrong."""
    for at in range(1, len(word) + 1):
        before, after = word[:at], word[at:]
        yield from (before + after[1:], before + after[1:2] + after[:1] + after[2:])
        yield from (before + letter + rest for letter in ascii_lowercase for rest in (after, after[1:]))


def _meant_by(word: str, lexicon: Lexicon, known: Familiarity) -> str:
    """The word that an unknown one looks like a slip for, if any. What a writer repeats, or joins, is meant."""
    halves = ((word[:at], word[at:]) for at in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1))
    is_compound = any(all(lexicon.readings(each) for each in pair) for pair in halves)
    if len(word) > _LONGEST_WORD or not word.isalpha() or known.uses(word) > _MOST_SLIPS:
        return ""
    near = sorted({each for each in _slips_from(word) if lexicon.readings(each)})
    # A short word is one slip from many by chance, and so is a compound, unless the document has the other word too.
    is_telling = len(word) >= _SHORTEST_TELLING and not is_compound

    def commonness(each: str) -> tuple[int, int]:
        entries = (lexicon.wordnet.entry(reading.lemma).values() for reading in lexicon.readings(each))
        return known.uses(each), max((count for entry in entries for count, _ in entry), default=0)

    likely = (it for it in near if known.uses(it) or sorted(it) == sorted(word) or (is_telling and any(commonness(it))))
    return max(likely, key=commonness, default="")


def _function_word_faults(sentence: ParsedSentence, content: Collection[Extent]) -> Iterator[Fault]:
    """Prepositions, conjunctions and the like head no phrase, so they are looked for among the tokens."""
    glossary, tokens, at = sentence.language.lexicon.glossary, sentence.tokens, 0
    while at < len(tokens):
        runs = (tokens[at:end] for end in range(min(len(tokens), at + MAX_PHRASE_WORDS), at, -1))
        run = next((other for other in runs if " ".join(token.text for token in other) in glossary), ())
        at += len(run) or 1
        if not run or any(token.quoted for token in run):
            continue
        span, text = Extent(run[0].span.start, run[-1].span.end), " ".join(token.text for token in run)
        terms = [term for term in glossary[text] if term.category not in _PARTS]
        is_content = any(extent.start <= span.start and span.end <= extent.end for extent in content)
        if terms and not is_content and not any(term.approved for term in terms):
            others = [other for term in terms for other in term.alternatives]
            reworded = (replaced(sentence, span, other) for other in others)
            message = f'"{text}" is not approved' + (f": write {_either(others)}" if others else "")
            yield Fault("unapproved-word", message, span, (), tuple(Rewrite(each, replaces=span) for each in reworded))


def _glossary_faults(sentence: ParsedSentence, word: Word, category: str) -> Iterator[Fault]:
    glossary = sentence.language.lexicon.glossary
    terms = glossary.get(word.lemma) or glossary.get(word.text, [])
    same = [term for term in terms if term.category == category]
    approved = [term for term in same if term.approved]
    refused = [term for term in same if not term.approved] or [term for term in terms if not term.approved]
    alternatives = [other for term in refused for other in term.alternatives]
    instead = f": write {_either(alternatives)}" if alternatives else ""
    reworded = (with_other_word(sentence, word, other) for other in alternatives)
    drafts = tuple(Rewrite(text, replaces=span) for text, span in reworded)
    if terms and not approved:
        uses = [f"{_PARTS[term.category]}{_meaning(term)}" for term in terms if term.approved]
        only = f" as {_PARTS[category]}, only as {' or '.join(uses)}" if uses else ""
        yield Fault("unapproved-word", f'"{word.text}" is not approved{only}{instead}', word.span, (), drafts)
    elif "sense" not in word.traits and (len(approved) > 1 or len(same) > len(approved)):
        readings = tuple(_defined(term) for term in approved)
        tags = tuple(written_tag("means", sem=term.sense) for term in approved)
        if len(approved) > 1:
            yield Fault("ambiguous-word", f'"{word.text}" has {len(approved)} senses', word.span, readings, (), tags)
        else:
            other = f". For {refused[0].definition or 'any other sense'}{instead}" if instead else ""
            message = f'"{word.text}" is approved only as {approved[0].definition or approved[0].sense}{other}'
            yield Fault("restricted-word", message, word.span, readings, drafts, tags)


def _meaning(term: GlossaryTerm) -> str:
    return f" ({term.definition})" if term.definition else ""


def _defined(term: GlossaryTerm) -> str:
    return (term.definition or term.sense) + (f', as in "{term.example}"' if term.example else "")


def _either(words: list[str]) -> str:
    return " or ".join(f'"{word}"' for word in words)


def _parts_in(filler: Filler, category: str = "ADJ") -> Iterator[tuple[Word, str]]:
    """Each content word, with the part of speech that it has here."""
    if isinstance(filler, Qualifier):
        yield filler.word, "N" if "noun" in filler.word.traits else "V" if filler.word.verbs else category
        return
    yield head_of(filler), "V" if isinstance(filler, CaseFrame) else "N"
    if isinstance(filler, Description):
        for quality in filler.qualities:
            yield from _parts_in(quality)
        if filler.possessor:
            yield from _parts_in(filler.possessor)
    for slot in filler.slots:
        yield from _parts_in(slot.filler, "ADV" if slot.flag is Flag.ADVERB else "ADJ")
