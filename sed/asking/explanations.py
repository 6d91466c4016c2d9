"""The explanation list of a tree: each rule's templates, filled with the heads of its constituents."""

import re
from collections.abc import Iterator
from functools import cache

from sed.asking.qlist import Explanation
from sed.meaning.senses import Extent
from sed.syntax.forest import Way
from sed.syntax.trees import Tree, subtrees

_PLACEHOLDER = re.compile(r"\{(\d|action)\}")


@cache
def _constituents(template: str) -> tuple[int, ...]:
    """Which constituents a template speaks of. The action is the first, with its subject."""
    return tuple(0 if name == "action" else int(name) - 1 for name in _PLACEHOLDER.findall(template))


def filled(template: str, heads: dict[str, str]) -> str:
    return _PLACEHOLDER.sub(lambda match: f'"{heads[match[1]]}"', template)


def explanations_of(way: Way) -> Iterator[Explanation]:
    production = way.production
    for template in production.rule.templates if production.rule else ():
        mentioned = _constituents(template)
        heads = {at: way.children[production.kept.index(at)].head for at in mentioned}
        rule_head = production.rule.head if production.rule else 0
        about = next((at for at in mentioned if at != rule_head), rule_head)
        yield Explanation(heads[about], tuple(head for at, head in heads.items() if at != about), template)


def explain(tree: Tree, text: str) -> dict[Explanation, str]:
    """Every explanation of a tree, with its wording."""
    order = subtrees(tree)
    heads: dict[int, list[Extent]] = {}
    for other in order:
        if other.node.edge:
            heads[id(other)] = [other.node.edge.word.span]
        elif other.way:
            production = other.way.production
            shown = production.rule.shown if production.rule else (0,)
            children = (child for at, child in zip(production.kept, other.children, strict=True) if at in shown)
            heads[id(other)] = [span for child in children for span in heads[id(child)]]
    subjects: dict[int, list[Extent]] = {id(tree): []}
    wording = {}
    for other in reversed(order):
        if other.way is None:
            continue
        production, subject = other.way.production, subjects[id(other)]
        parts = {str(at + 1): heads[id(child)] for at, child in zip(production.kept, other.children, strict=True)}
        own = next((heads[id(c)] for c in other.children if c.way and c.way.production.left == "Subject"), None)
        for child in other.children:
            subjects[id(child)] = (own or subject) if child.node.head == other.node.head else []
        parts["action"] = subject + heads[id(other.children[0])]
        for explanation in explanations_of(other.way):
            wording[explanation] = filled(explanation.template, {name: _words(text, parts[name]) for name in parts})
    return wording


def _words(text: str, spans: list[Extent]) -> str:
    pieces, end = [], -1
    for span in sorted(spans):
        pieces.append(("" if span.start == end else " ") + text[span.start : span.end])
        end = span.end
    return " ".join("".join(pieces).split())
