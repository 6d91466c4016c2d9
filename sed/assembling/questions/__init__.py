"""Assembling a question: anchors, rules that make pieces of them, runs of pieces, and the forms that a run could be."""

from collections.abc import Iterator, Sequence
from typing import Any

from sed.assembling.questions import meanings as m
from sed.assembling.questions.anchors import Anchors
from sed.assembling.questions.building import forms_of
from sed.assembling.questions.passing import passed_by
from sed.assembling.questions.rules import RULES
from sed.assembling.search import Features, Part, Proposal, Weights
from sed.assembling.vocabulary import listed
from sed.assembling.words import PlainWord
from sed.logic.forms import Form

_MAX_FORMS = 60
# The features that count for more or less where there is only one table.
_BY_WORLD = ("roles", "loses", "pieces on", "first ")


def assemble_question(text: str, words: Sequence[PlainWord], anchors: Anchors, weights: Weights) -> list[Proposal]:
    """The likeliest forms, the best first."""
    anchored = anchors.search(text, words, weights)
    search, sorts = anchored.search, anchored.sorts
    for rule in RULES:
        search.apply(rule)
    outline = anchors.outline

    def relation(last: Any, piece: Any, topics: int) -> tuple[str, int]:
        if not isinstance(piece, m.Piece):
            return "", topics
        bit = 1 << piece.topic.number
        if topics & bit:
            is_same = getattr(piece, "column", None) is getattr(last, "column", 0)
            return "same column" if is_same else "same" if getattr(
                last, "topic", None
            ) is piece.topic else "known", topics
        return f"{outline.distance(topics, piece.topic)} away" if topics else "new", topics | bit

    cues = sorted(
        {word.lemma for word, sort in zip(words, sorts, strict=True) if sort == "function" or sort[0].isupper()}
    )
    candidates: dict[Form, Proposal] = {}
    for run in search.runs(m.ROLES, relation):
        if len(candidates) >= _MAX_FORMS:
            break
        shared: Features = ()
        for form, shape, own, has_stub in forms_of(run.parts, words, outline):
            if not shared:
                passed = passed_by(run, anchored, outline.lexicon)
                shared = (*run.features, *_of_run(run.parts, words), *passed.features)
                shared += tuple(
                    f"{each} in one table" for each in shared if each.startswith(_BY_WORLD) and not outline.topics[1:]
                )
                score = search.score(shared)
            own = (*own, f"shape {shape}", *[f"{shape} with {cue}" for cue in cues])
            candidate = Proposal(
                form,
                shared + own,
                score + search.score(own),
                passed.lost,
                has_stub,
                passed.is_stretched,
                passed.is_unfit,
            )
            if candidates.setdefault(form, candidate).score < candidate.score:
                candidates[form] = candidate
    return sorted(candidates.values(), key=lambda candidate: -candidate.score)


def opening(words: Sequence[PlainWord]) -> tuple[str, str]:
    """The word that asks, and the one after it: "how many"."""
    at = next((at for at, word in enumerate(words) if word.text in listed("interrogatives")), 0)
    return words[at].text, words[at + 1].lemma if words[at + 1 :] else ""


def _of_run(parts: Sequence[Part], words: Sequence[PlainWord]) -> Iterator[str]:
    """Features of the pieces taken together."""
    pieces = [part.meaning for part in parts]
    roles = [type(piece).__name__ for piece in pieces]
    asked = list(dict.fromkeys(piece for piece in pieces if isinstance(piece, m.ShownColumn | m.Figure)))
    yield "roles " + " ".join(sorted(set(roles) - {"Mentioned", "Via"}))
    yield f"pieces on loose footing {sum(part.footing in ('loose', 'unsaid') for part in parts)}"
    conjunctions = sum(word.text == "," or word.text in listed("both") for word in words)
    yield f"asks for {min(len(asked), 4)} with {min(conjunctions, 3)} conjunctions"
    asking, following = opening(words)
    for piece in asked[:1]:
        what = piece.operation if isinstance(piece, m.Figure) else piece.column.nature
        yield from (f"{asking} asks {what}", f"{asking} {following} asks {what}")
    for part in parts:
        if isinstance(part.meaning, m.ShownColumn) and part.meaning != asked[0]:
            before = words[part.start - 1].text
            yield f"further column {part.footing} {part.meaning.column.nature} {before if len(before) < 4 else ''}"
            yield f"further column {part.footing} {conjunctions > 0}"
    uses: dict[object, set[str]] = {}
    for role, piece in zip(roles, pieces, strict=True):
        by = getattr(piece, "by", piece)
        if column := getattr(by, "column", None) if isinstance(by, m.Piece) else by:
            uses.setdefault(column, set()).add(role)
    yield from ("one column is " + " ".join(sorted(own)) for own in uses.values() if len(own) > 1)
    others = {piece.topic for piece in pieces if isinstance(piece, m.Piece) and not isinstance(piece, m.Mentioned)}
    for part in parts:
        if isinstance(part.meaning, m.Mentioned) and part.meaning.topic not in others:
            yield f"only mentioned {part.footing}"
    # A piece that is asked for is seldom after one that restricts, unless a new sentence has begun.
    is_restricted = False
    for role, part in zip(roles, parts, strict=True):
        if role in ("ShownColumn", "Figure") and is_restricted and part.meaning != asked[0]:
            yield f"late {role} {any(word.text in '.?' for word in words[: part.start])}"
        is_restricted = is_restricted or role in ("Test", "Top", "Bound", "Ordering", "Than", "Negation")
