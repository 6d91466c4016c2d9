"""Frame queries in Hirst's notation, such as (the ?x (man ?x (attr=(the ?y (telescope ?y)))))."""

from __future__ import annotations

from typing import Any, NamedTuple

import pyparsing as pp

from sed.errors import SedError
from sed.reference.heads import HeadResolver
from sed.reference.nouns import Cover
from sed.world.names import words_of
from sed.world.paths import follow
from sed.world.terms import NOTHING, Literal, Term, Things

MAX_DEPTH = 20
MAX_CHARACTERS = 10_000
_HINT = "A query is like (the ?x (man ?x (attr=(a ?y (telescope ?y))))). Its determiner is the, a, an, some or all."


class FrameQuery(NamedTuple):
    determiner: str
    variable: str
    frame: str
    # A slot is filled by another query, or by a name or value.
    slots: tuple[tuple[str, FrameQuery | str], ...]


def _build(text: str, at: int, parsed: Any) -> FrameQuery:
    determiner, variable, frame, again, *slots = parsed
    if again != variable:
        raise pp.ParseFatalException(text, at, f"Expected the frame to be about {variable}, not {again}")
    return FrameQuery(determiner, variable, frame, tuple((name, filler) for name, filler in slots))


def parse_query(text: str) -> FrameQuery:
    depth = 0
    for at, letter in enumerate(text):
        depth += (letter == "(") - (letter == ")")
        if depth > 3 * MAX_DEPTH or at >= MAX_CHARACTERS:
            message = f"a query may nest {MAX_DEPTH} frames and have {MAX_CHARACTERS:,} characters"
            raise SedError("too-long", message, place=f"query:1:{at + 1}", hint="Ask for less at a time.")
    opening, closing = pp.Suppress("("), pp.Suppress(")")
    name = (pp.QuotedString('"') | pp.Regex(r"[\w.:-]+")).set_name("a name")
    variable = pp.Regex(r"\?[A-Za-z]\w*").set_name("a variable such as ?x")
    determiner = pp.one_of("the a an some all", as_keyword=True, caseless=True).set_name("a determiner")
    query = pp.Forward()
    slot = pp.Group(opening - name + pp.Suppress("=") + (query | name).set_name("a query or a name") + closing)
    query <<= (
        opening - determiner + variable + opening + name + variable + slot[...] + closing + closing
    ).set_parse_action(lambda source, at, parsed: [_build(source, at, parsed)])
    try:
        # As in Lisp, and in the paper, spare closing brackets at the end do no harm.
        frame_query: FrameQuery = (query + closing[...]).parse_string(text, parse_all=True)[0]
    except pp.ParseBaseException as error:
        message = error.msg[:1].lower() + error.msg[1:]
        raise SedError("bad-query", message, place=f"query:{error.lineno}:{error.col}", hint=_HINT) from error
    return frame_query


def frame_cover(heads: HeadResolver, query: FrameQuery) -> Cover:
    name = " ".join(words_of(query.frame))
    cover = heads.nouns.named(name, last_word=" " not in name)
    return Cover(heads.world.things) if name == "thing" and not cover else cover


def slot_relation(name: str) -> str:
    return "_".join(words_of(name))


def named_values(heads: HeadResolver, name: str) -> list[Term]:
    """The individuals and literals that a bare name or value in a slot stands for."""
    world = heads.world
    return sorted((t for t in world.names.called(name) if isinstance(t, Literal) or world.is_individual(t)), key=str)


def matches(heads: HeadResolver, query: FrameQuery) -> Things:
    """Everything that fits, by known facts alone. No inner query need be unique."""
    found = frame_cover(heads, query).entities
    for name, filler in query.slots:
        relation = slot_relation(name)
        if isinstance(filler, FrameQuery):
            found = frozenset(heads.locator.related(relation, found, matches(heads, filler)))
        else:
            values = named_values(heads, filler)
            stated = follow(heads.world.facts, heads.world.relations.path(relation), values, backwards=True)
            things = frozenset(value for value in values if isinstance(value, str))
            found = (found & stated).union(heads.locator.related(relation, found, things))
    return found


def run_query(heads: HeadResolver, query: FrameQuery) -> Things:
    """ "The" succeeds only if exactly one thing fits."""
    found = matches(heads, query)
    return found if query.determiner != "the" or len(found) == 1 else NOTHING
