"""How often each way of ranking candidates picks a right one: the paper's Table 5."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence

from sed.pipeline.language import Language
from sed.results import Accuracy
from sed.syntax.deterministic import DeterministicParser
from sed.syntax.grammar import Grammar
from sed.syntax.scores import Scores
from sed.tuning.candidates import lattice_of
from sed.tuning.graph import syntactic_preference
from sed.tuning.marking import Parsed

_LENGTHS = ((1, 10), (11, 20), (21, 30))
_WEIGHTS = (0, 0.5, 1, 1.5, 2, 3, 4, 6)
# Scores flatter themselves on the sentences that they came from, so a smaller gain than this is none.
_CONVINCING_GAIN = 0.02
# What it costs a candidate to put a phrase elsewhere than the desk does, which in use would move it.
_AGAINST_DESK = 6
# Fitting the parser's weight runs the parser again for each one that is tried.
_MAX_REPARSED = 2000

# How good a sentence's candidate is, by its number.
Ranking = Callable[[Parsed, int], float]


def rule_probabilities(training: Sequence[Parsed], grammar: Grammar) -> dict[str, float]:
    """The logarithm of each rule's share of the right trees' uses of its left-hand side, adding one to each count."""
    counts = Counter(rule for parsed in training if parsed.right for rule in parsed.candidates[parsed.right[0]].rules)
    totals: Counter[str] = Counter()
    for rule in grammar.rules:
        totals[rule.left] += counts[rule.name] + 1
    return {rule.name: math.log((counts[rule.name] + 1) / totals[rule.left]) for rule in grammar.rules}


def by_rules(scores: dict[str, float]) -> Ranking:
    return lambda sentence, at: syntactic_preference(sentence.candidates[at].rules, scores)


def combined(scores: Scores) -> Ranking:
    costs = scores.forest_costs()

    def rank(sentence: Parsed, at: int) -> float:
        candidate = sentence.candidates[at]
        return (
            -candidate.cost - syntactic_preference(candidate.rules, costs) - _AGAINST_DESK * sentence.against_desk[at]
        )

    return rank


def share_right(sentences: Sequence[Parsed], ranking: Ranking) -> float:
    """Where several candidates rank first, each counts for its share, so that their order gives nothing away."""
    total = 0.0
    for sentence in sentences:
        ranks = [round(ranking(sentence, at), 6) for at in range(len(sentence.candidates))]
        total += sum(ranks[at] == max(ranks) for at in sentence.right) / ranks.count(max(ranks))
    return total / len(sentences) if sentences else 0.0


def parser_share_right(sentences: Sequence[Parsed], language: Language, scores: Scores) -> float:
    """The deterministic parser leaves attachments to the desk, so its other rules are what is compared."""
    parser = DeterministicParser(language.grammar, scores.parser_costs())
    attaching = language.grammar.attaching
    right = 0
    for sentence in sentences:
        used = sorted(
            rule for rule in parser.rules_used(lattice_of(language, sentence.tokens)) if rule not in attaching
        )
        right += any(used == [r for r in sentence.candidates[at].rules if r not in attaching] for at in sentence.right)
    return right / len(sentences) if sentences else 0.0


def weighed(preferences: dict[str, float], training: Sequence[Parsed], language: Language) -> Scores:
    """The scores, with the weights that do best in training. A weight of 0 wins where they do not help."""
    covered = [parsed for parsed in training if parsed.right]
    sample = covered[:: len(covered) // _MAX_REPARSED + 1]

    def best(weights: Sequence[float], share: Callable[[float], float]) -> float:
        return max(weights, key=lambda weight: share(weight) - _CONVINCING_GAIN * bool(weight))

    return Scores(
        preferences,
        best(_WEIGHTS, lambda weight: share_right(covered, combined(Scores(preferences, weight)))),
        best(_WEIGHTS[::2], lambda weight: parser_share_right(sample, language, Scores(preferences, 0, weight))),
    )


def table(
    test: Sequence[Parsed], probabilities: dict[str, float], scores: Scores, language: Language
) -> Iterator[Accuracy]:
    for shortest, longest in (*_LENGTHS, (_LENGTHS[0][0], _LENGTHS[-1][1])):
        within = [parsed for parsed in test if shortest <= len(parsed.tokens) <= longest]
        if covered := [parsed for parsed in within if parsed.right]:
            rankings = (by_rules(probabilities), by_rules(dict(scores.by_rule)), combined(Scores({})), combined(scores))
            yield Accuracy(
                f"{shortest}-{longest}",
                len(within),
                sum(bool(parsed.candidates) for parsed in within) / len(within),
                len(covered) / len(within),
                sum(len(parsed.candidates) for parsed in covered) / len(covered),
                *(share_right(covered, ranking) for ranking in rankings),
                *(parser_share_right(covered, language, other) for other in (Scores({}), scores)),
            )
