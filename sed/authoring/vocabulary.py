"""Words: those that nobody knows, and those that the glossary does not approve."""

from collections.abc import Collection, Iterator

from sed.authoring.faults import Fault, Rewrite
from sed.authoring.knowledge import is_derived
from sed.authoring.rewrites import replaced, with_other_word
from sed.authoring.sentence import ParsedSentence
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Qualifier, head_of
from sed.meaning.senses import Extent, Word
from sed.words.glossary import MAX_PHRASE_WORDS, GlossaryTerm
from sed.words.marks import written_tag

_PARTS = {"N": "a noun", "V": "a verb", "ADJ": "an adjective", "ADV": "an adverb"}
# Shorter than this, what is no word is an abbreviation or a variable.
_SHORTEST_WORD = 4


def word_faults(sentence: ParsedSentence, *, strict: bool) -> Iterator[Fault]:
    """Acronyms, code and quotations are not words. Only a `strict` check wants names to be known."""

    def is_known(word: str) -> bool:
        return bool(sentence.language.lexicon.readings(word))

    for problem in sentence.problems:
        if problem.code in ("unknown-word", "respelled") and (span := problem.span):
            written = sentence.said(span)
            is_word = written.replace("-", "").isalpha() and written[1:].islower() and len(written) >= _SHORTEST_WORD
            tokens = [each for each in sentence.tokens if each.span.overlaps(span)]
            is_exempt = any(each.quoted or (each.capitalised and not strict) for each in tokens)
            is_exempt = is_exempt or (not strict and is_derived(written.lower(), is_known))
            if is_word and not is_exempt and not is_known(written.lower()):
                message = problem.message if problem.code == "unknown-word" else f'"{written}" is not a known word'
                yield Fault("unknown-word", message, span)
    if sentence.language.lexicon.glossary:
        words = {word.span: (word, part) for frame in sentence.frames for word, part in _parts_in(frame)}
        for word, category in words.values():
            if sentence.text[word.span.start : word.span.start + 1] not in ("`", ""):
                yield from _glossary_faults(sentence, word, category)
        yield from _function_word_faults(sentence, words)


def _function_word_faults(sentence: ParsedSentence, content: Collection[Extent]) -> Iterator[Fault]:
    """Prepositions, conjunctions and the like head no phrase, so they are looked for among the tokens."""
    glossary, tokens, at = sentence.language.lexicon.glossary, sentence.tokens, 0
    while at < len(tokens):
        runs = (tokens[at:end] for end in range(min(len(tokens), at + MAX_PHRASE_WORDS), at, -1))
        run = next((each for each in runs if " ".join(token.text for token in each) in glossary), ())
        at += len(run) or 1
        if not run or any(token.quoted for token in run):
            continue
        span, text = Extent(run[0].span.start, run[-1].span.end), " ".join(token.text for token in run)
        terms = [each for each in glossary[text] if each.category not in _PARTS]
        is_content = any(each.start <= span.start and span.end <= each.end for each in content)
        if terms and not is_content and not any(each.approved for each in terms):
            others = [other for each in terms for other in each.alternatives]
            reworded = (replaced(sentence, span, other) for other in others)
            message = f'"{text}" is not approved' + (f": write {_either(others)}" if others else "")
            yield Fault("unapproved-word", message, span, (), tuple(Rewrite(each, replaces=span) for each in reworded))


def _glossary_faults(sentence: ParsedSentence, word: Word, category: str) -> Iterator[Fault]:
    glossary = sentence.language.lexicon.glossary
    terms = glossary.get(word.lemma) or glossary.get(word.text, [])
    same = [each for each in terms if each.category == category]
    approved = [each for each in same if each.approved]
    refused = [each for each in same if not each.approved] or [each for each in terms if not each.approved]
    alternatives = [other for each in refused for other in each.alternatives]
    instead = f": write {_either(alternatives)}" if alternatives else ""
    reworded = (with_other_word(sentence, word, other) for other in alternatives)
    drafts = tuple(Rewrite(text, replaces=span) for text, span in reworded)
    if terms and not approved:
        uses = [f"{_PARTS[each.category]}{_meaning(each)}" for each in terms if each.approved]
        only = f" as {_PARTS[category]}, only as {' or '.join(uses)}" if uses else ""
        yield Fault("unapproved-word", f'"{word.text}" is not approved{only}{instead}', word.span, (), drafts)
    elif "sense" not in word.traits and (len(approved) > 1 or len(same) > len(approved)):
        readings = tuple(_defined(each) for each in approved)
        tags = tuple(written_tag("means", sem=each.sense) for each in approved)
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
    return " or ".join(f'"{each}"' for each in words)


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
