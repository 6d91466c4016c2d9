"""Teaching the ranker from cases. Each is parsed once, and then searched again as often as the weights improve."""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import NamedTuple

from sed.assembling.outline import Outline
from sed.assembling.words import PlainWord, read
from sed.learning.cases import RIGHT, GoldCase, grades
from sed.learning.rewordings import Pair, pairs_in
from sed.learning.weights import Choice, Fitter
from sed.meaning.choices import Chooser
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Draft, Utterance, utterance_of
from sed.pipeline.consequences import Consequences
from sed.pipeline.language import Language
from sed.pipeline.searching.openings import moods_to_search
from sed.pipeline.searching.weighing import SECTION_FOR, outline_of, search
from sed.pipeline.stages import parse_text
from sed.ranking.deciding import Contest, ranked
from sed.ranking.model import REWORDINGS, Ranker, shipped_layer
from sed.words.model import Sections

# A form may give the right answer by luck, the more so if that is a single cell. So much is left to "none of these".
_LUCK_OF_A_CELL, _LUCK = 0.15, 0.01
_MAX_GUESSES = 120
_ROUNDS = 2


class Lesson(NamedTuple):
    case: GoldCase
    utterance: Utterance
    parsed: Draft

    def contest(self, ranker: Ranker) -> tuple[str, Contest] | None:
        """The section of the model that would weigh it, and its rivals. None if there is nothing to weigh."""
        moods = moods_to_search(self.utterance, self.case.context, self.parsed)
        searched = search(self.utterance, moods, self.case.context, self.parsed, ranker)
        return (SECTION_FOR[searched.mood], searched.contests[0]) if searched and not searched.contests[1:] else None

    def unparsed(self) -> "Lesson":
        """A command that the parser gets right still shows how to assemble one that it does not."""
        return self._replace(parsed=Draft(self.case.context, Chooser(())))


def lesson_of(case: GoldCase, language: Language, *, is_parsed: bool = True) -> Lesson:
    utterance, draft = utterance_of(language, case.text), Draft(case.context, Chooser(()))
    return Lesson(case, utterance, parse_text(utterance, Consequences(language.lexicon), draft) if is_parsed else draft)


def with_unparsed(lessons: Sequence[Lesson]) -> list[Lesson]:
    return [*lessons, *(lesson.unparsed() for lesson in lessons if lesson.parsed.changes)]


def choice_of(case: GoldCase, contest: Contest, fitter: Fitter) -> Choice:
    marks = grades(case, contest.rivals)
    best = max(marks)
    is_cell = any(
        mark and len(rival.asked) == len(rival.asked[0]) == 1
        for mark, rival in zip(marks, contest.rivals, strict=True)
        if rival.asked
    )
    right = [*(float(mark == best > 0) for mark in marks), 1.0 if not best else _LUCK_OF_A_CELL if is_cell else _LUCK]
    return fitter.choice(case.world, [*(rival.features for rival in contest.rivals), contest.none], right)


def _words(case: GoldCase, language: Language) -> list[PlainWord]:
    return read(case.text, Extent(0, len(case.text)), language.lexicon)


def _name_words(outline: Outline) -> list[str]:
    named = (each for topic in outline.topics for each in (topic, *topic.columns, *topic.links))
    return sorted({word for each in named for name in each.names for word in name})  # type: ignore[attr-defined]


def rewordings_in(cases: Sequence[GoldCase], language: Language) -> dict[str, set[Pair]]:
    """By world."""
    alike: dict[tuple[str, str], list[GoldCase]] = defaultdict(list)
    for case in cases:
        if "rows" in case.gold or "answer" in case.gold:
            alike[case.world, json.dumps([case.gold.get("rows"), case.gold.get("answer")])].append(case)
    pairs: dict[str, set[Pair]] = defaultdict(set)
    for (world, _), own in alike.items():
        if own[1:]:
            known = set(_name_words(outline_of(own[0].context, language.lexicon)))
            pairs[world].update(pairs_in([_words(case, language) for case in own[:8]], known))
    return pairs


def _guessed_rewording(lesson: Lesson, layers: Sequence[Sections]) -> Iterator[Pair]:
    """Where no rival is right, the word that would put a right one first if it stood for a word of the world's."""
    case, language = lesson.case, lesson.utterance.language

    def likelihood(*more: Sections) -> float | None:
        ranker = Ranker(*layers, *more)
        if (contest := lesson.contest(ranker)) is None:
            return 0
        outcomes = ranked(contest[1], ranker.weights(contest[0]))
        marks = grades(case, [outcome.rival for outcome in outcomes])
        return sum(outcome.probability for outcome, mark in zip(outcomes, marks, strict=True) if mark == RIGHT)

    if "effects" in case.gold or (before := likelihood() or 0) > 0.3:
        return
    known = _name_words(outline_of(case.context, language.lexicon))
    unknown = [
        plain_word.lemma
        for plain_word in _words(case, language)[1:]
        if plain_word.is_content and plain_word.text.isalpha() and not case.context.world.has_word(plain_word.lemma)
    ]
    guesses = [(said, meant) for said in unknown if said not in known for meant in known][:_MAX_GUESSES]
    tried = [(likelihood({REWORDINGS: {" ".join(pair): "4"}}) or 0, pair) for pair in guesses]
    if tried and (best := max(tried))[0] > max(0.1, 2 * before):
        yield best[1]


def taught(
    cases: Sequence[GoldCase], language: Language, own: Sections, progress: Callable[[float], None]
) -> dict[str, Mapping[str, str]]:
    """A user's sections, which are added to the shipped ones. `own` are those that the user's model has already."""
    lessons = with_unparsed([lesson_of(case, language) for case in cases])
    sections = {name: dict(rows) for name, rows in own.items()}
    rewordings = sections.setdefault(REWORDINGS, {})
    rewordings |= {" ".join(pair): "2" for pairs in rewordings_in(cases, language).values() for pair in pairs}
    for done, lesson in enumerate(lessons):
        rewordings |= {" ".join(pair): "4" for pair in _guessed_rewording(lesson, [shipped_layer(), sections])}
        progress(done / len(lessons) / (_ROUNDS + 1))
    start, shipped = Ranker(shipped_layer(), own), Ranker(shipped_layer())
    for done in range(_ROUNDS):
        ranker, fitter, choices = Ranker(shipped_layer(), sections), Fitter(), defaultdict(list)
        for lesson in lessons:
            if contest := lesson.contest(ranker):
                choices[contest[0]].append(choice_of(lesson.case, contest[1], fitter))
        for section, made in choices.items():
            weights, base = fitter.named(fitter.fit(made, start.weights(section))), shipped.weights(section)
            changes = {name: weight - base.get(name, 0) for name, weight in (start.weights(section) | weights).items()}  # type: ignore[operator]
            sections[section] = {name: f"{change:.2f}" for name, change in changes.items() if abs(change) > 0.015}
        progress((done + 2) / (_ROUNDS + 1))
    return dict(sections)
