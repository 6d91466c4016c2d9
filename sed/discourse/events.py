"""What follows from an event's having taken place: the links that say so, and the other events that it is."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from sed.compiling.statements.dates import dating_of
from sed.compiling.statements.knowledge import change_of, knowledge, known, relation_path
from sed.compiling.statements.verbs import AGENT, THEME, TIME, WHEN, link_name
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.terms import TYPE, Literal, Term, Triple
from sed.world.told import Said


class Happening(NamedTuple):
    event: str
    # With its particle, and any mode before it.
    verb: str
    roles: Mapping[str, Sequence[Term]]

    def things(self, *roles: str) -> list[str]:
        return [other for role in roles for other in self.roles.get(role, ()) if isinstance(other, str)]

    def change(self, lexicon: Lexicon) -> str:
        return change_of(self.verb, lexicon, has_theme=THEME in self.roles)


def happenings_in(facts: Sequence[Triple]) -> list[Happening]:
    happenings = []
    for event, verb in ((subject, value) for subject, key, value in facts if key == TYPE and Said.EVENT.has(value)):
        roles: dict[str, list[Term]] = {}
        for subject, predicate, value in facts:
            if subject == event and Said.ROLE.has(predicate):
                roles.setdefault(told.slug(told.words_in(predicate)), []).append(value)
        happenings.append(Happening(event, told.words_in(str(verb)), roles))
    return happenings


def implied_by(happening: Happening, lexicon: Lexicon, fresh: Callable[[str], str]) -> Iterator[Triple]:
    """To hand is to give, and what Ann gives to Ben, Ben receives from Ann."""
    pending, seen = [happening], {(happening.verb, happening.things(AGENT)[:1] == [], *happening.things(AGENT))}
    for each in pending:
        yield from links_of(each)
        yield from _when(each, lexicon)
        general = knowledge()["general"].get(each.change(lexicon)) if THEME not in each.roles else None
        if "to" in each.roles and THEME in each.roles and each.change(lexicon) in known("verbs", "travelling"):
            # Whoever took a train to Naples went there.
            roles = {role: own for role, own in each.roles.items() if role != THEME}
            pending.append(going := Happening(each.event, knowledge()["general"]["go"], roles))
            yield each.event, TYPE, Said.EVENT.term(going.verb)
        for entry in [*knowledge()["implies"].get(each.verb, ()), *([{"verb": general}] if general else [])]:
            renamed = {role: old for role, old in entry.items() if role != "verb"}
            roles = {role: own for role, own in each.roles.items() if role not in renamed.values()}
            roles |= {role: each.roles[old] for role, old in renamed.items() if old in each.roles}
            other = Happening(each.event, entry["verb"], roles)
            key = (other.verb, other.things(AGENT)[:1] == [], *other.things(AGENT))
            if key in seen or (renamed and not other.things(AGENT)):
                continue
            seen.add(key)
            if renamed:
                other = other._replace(event=fresh(Said.EVENT.term(other.verb)))
                yield from ((other.event, Said.ROLE.term(role), value) for role, own in roles.items() for value in own)
            yield other.event, TYPE, Said.EVENT.term(other.verb)
            pending.append(other)


def links_of(happening: Happening) -> Iterator[Triple]:
    verb, agents, themes = happening.verb, happening.things(AGENT), happening.things(THEME)
    if not agents:
        yield from ((theme, Said.UNDERGOES.term(verb), told.TRUE) for theme in themes)
    elif not themes:
        yield from ((agent, Said.DOES.term(verb), told.TRUE) for agent in agents)
    for role in happening.roles:
        link = told.stated_by(relation_path(Said.VERB, link_name(verb, role)))
        # With no agent, a relation starts from the theme. "Is married to Ben" has no agent, and its subject is at the
        # near end all the same.
        starts = agents or (themes if role != THEME else [])
        if role != AGENT:
            yield from (told.fact_along(link, start, end) for start in starts for end in happening.things(role))


def _when(happening: Happening, lexicon: Lexicon) -> Iterator[Triple]:
    """A time that can be compared with others."""
    for time in happening.roles.get(TIME, ())[:1]:
        if isinstance(time, Literal) and (dating := dating_of(time, lexicon)):
            is_date = time.datatype != Literal("").datatype or not dating.rank.isdecimal()
            yield happening.event, WHEN, time if is_date else told.number_literal(int(dating.rank) / 10_000)
            if is_date and (scale := known("scales", "dated").get(happening.verb)):
                # As a number, so that a year and a day can be compared.
                day = told.number_literal(int(dating.rank.replace("-", "").ljust(len("20000101"), "0")))
                yield from ((thing, Said.SCALE.term(scale), day) for thing in happening.things(THEME))
