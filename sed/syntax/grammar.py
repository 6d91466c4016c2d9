"""The compiled grammar: its rules, their semantic rules, and the LR table."""

from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from sed.base.cache import cached
from sed.base.files import DATA
from sed.errors import SedError
from sed.meaning import clause_rules, noun_rules, prose_rules
from sed.meaning.frames import CaseFrame
from sed.syntax.table import END, TOLL, build_table

# Takes each finished clause, to make an enquiry of it.
Consult = Callable[[CaseFrame], None]
_Semantics = Callable[[Sequence[Any], Consult], Any]
# A rule has one meaning for all values of its features, and in both grammars.
_COMPILED: dict[str, _Semantics] = {}


class Rule(NamedTuple):
    name: str
    left: str
    head: int
    # The constituents that make up the head in Tomita's sense: what a question shows of the phrase.
    shown: tuple[int, ...]
    templates: tuple[str, ...]
    example: str
    cost: int
    attaches: bool
    loose: bool
    # It can make a parse of almost anything, which people do say but do not write.
    spoken: bool


class Production(NamedTuple):
    """One expansion of a rule. `kept` says which of the rule's constituents it has; a toll has no rule."""

    left: str
    size: int
    rule: Rule | None
    kept: tuple[int, ...]
    cost: int
    # None where the meaning is just that of the only constituent.
    means: _Semantics | None
    # Which of its own constituents is the head.
    head_at: int = 0


def _semantics(expression: Any, kept: Sequence[int], place: str) -> _Semantics:
    if isinstance(expression, int):
        if expression - 1 not in kept:
            return lambda values, consult: None
        at = kept.index(expression - 1)
        return lambda values, consult: values[at]
    if isinstance(expression, str):
        constant = None if expression == "none" else expression
        return lambda values, consult: constant
    name, *rest = expression
    arguments = [_semantics(argument, kept, place) for argument in rest]
    if name == "consult":
        return lambda values, consult: consult(arguments[0](values, consult))
    function = getattr(noun_rules, name, None) or getattr(clause_rules, name, None) or getattr(prose_rules, name, None)
    if function is None:
        raise SedError("bad-notation", f'"{name}" is no semantic rule', place=place, hint="See docs/grammar.md.")
    if len(rest) == len(kept) and all(each == at + 1 for each, at in zip(rest, kept, strict=True)):
        return lambda values, consult: function(*values)
    return lambda values, consult: function(*[argument(values, consult) for argument in arguments])


class Grammar:
    def __init__(self, *, tentative: bool = False, written: bool = False) -> None:
        """With `tentative` or `written`, it has the rules in that folder as well."""
        folder = DATA / "lexicon" / "grammar"
        paths = sorted(folder.glob("*.grammar")) + sorted(folder.glob("tentative/*.grammar")) * tentative
        paths += sorted(folder.glob("written/*.grammar")) * written

        def build() -> dict[str, Any]:
            from sed.syntax.notation import compile_grammar

            return build_table(compile_grammar(paths))

        code = [Path(__file__).with_name(name) for name in ("notation.py", "table.py")]
        data = cached("grammar", [*code, *paths], build)
        self.rules = [
            Rule(
                rule["name"],
                rule["left"],
                rule["head"],
                tuple(rule["shown"]),
                tuple(rule["templates"]),
                rule["example"],
                rule["cost"],
                rule["attaches"],
                rule["loose"],
                rule["spoken"],
            )
            for rule in data["rules"]
        ]
        # The rules that say only where a phrase goes, which the desk decides again.
        self.attaching = frozenset(rule.name for rule in self.rules if rule.attaches) | {"modifier"}
        productions = [self._production(data["rules"], *production) for production in data["productions"]]
        self.bits: dict[str, int] = {terminal: 1 << at for at, terminal in enumerate(data["terminals"])}
        self.end_bit = self.bits[END]
        self.deferred_bits = sum(self.bits[terminal] for terminal in data["deferred"])
        self.moves: list[dict[str, int]] = data["moves"]
        self.reductions = [[(bits, productions[number]) for bits, number in state] for state in data["reductions"]]
        self.shifts = cache(self._shifts)

    def _shifts(self, state: int) -> int:
        """The bits of the terminals that a state can take as they are."""
        return sum(self.bits[symbol] for symbol in self.moves[state].keys() & self.bits.keys())

    def _production(
        self, rules: list[Any], left: str, right: list[str], number: int, kept: list[int], cost: int
    ) -> Production:
        if number == TOLL:
            return Production(left, 1, None, (0,), cost, None)
        means = rules[number]["means"]
        passes_through = len(kept) == 1 and means == kept[0] + 1
        key = repr((means, kept))
        if not passes_through and key not in _COMPILED:
            _COMPILED[key] = _semantics(means, kept, rules[number]["place"])
        semantics = _COMPILED.get(key)
        rule = self.rules[number]
        return Production(left, len(right), rule, tuple(kept), cost, semantics, kept.index(rule.head))

    def rule(self, name: str) -> Rule:
        return next(rule for rule in self.rules if rule.name == name)
