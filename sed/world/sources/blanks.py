"""Names for blank nodes that do not depend on the parser or on the order of the triples."""

import hashlib
from collections import defaultdict
from typing import Any

from sed.world.terms import Term, Triple, is_blank


def with_stable_blanks(triples: list[Triple]) -> list[Triple]:
    """Name each blank node by what surrounds it, since parsers name them at random."""
    around: dict[Term, list[tuple[str, Term]]] = defaultdict(list)
    for subject, predicate, value in triples:
        if subject.startswith("_:"):
            around[subject].append((predicate, value))
        if is_blank(value):
            around[value].append(("^" + predicate, subject))
    if not around:
        return triples
    colours: dict[Term, str] = dict.fromkeys(around, "")
    for _ in range(4):
        colours = {
            node: _digest(sorted(f"{link} {colours.get(other, other)}" for link, other in links))
            for node, links in around.items()
        }
    # Two documents must not share a blank node merely because both have one that looks the same.
    document = _digest(sorted(colours.values()) + sorted({s for s, _, _ in triples if s not in around})[:50])
    alike: dict[str, int] = defaultdict(int)
    names: dict[Any, Any] = {}
    for node, colour in colours.items():
        alike[colour] += 1
        names[node] = f"_:b{colour}{document[:4]}n{alike[colour]}"
    return [(names.get(subject, subject), predicate, names.get(value, value)) for subject, predicate, value in triples]


def _digest(lines: list[str]) -> str:
    return hashlib.blake2s("\n".join(lines).encode(errors="replace"), digest_size=6).hexdigest()
