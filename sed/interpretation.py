"""An analysis as callers see it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any, TypeVar

from sed import results
from sed.asking.answers import read_answer, shown_options
from sed.desk.reasons import Ruling
from sed.errors import AnswerError
from sed.logic.effects import Change
from sed.logic.forms import Statement
from sed.logic.printing import printed
from sed.meaning.choices import Answer
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Qualifier, Slot, span_of
from sed.meaning.senses import Extent
from sed.pipeline.analysis import Analysis, Clause
from sed.pipeline.silence import reasons_for_silence
from sed.reference.physics import Placement
from sed.world.terms import Triple

_Result = TypeVar("_Result", bound="Interpretation")
_MAX_GUESSES = 2


class Interpretation:
    """What a text means in a world. It never changes: `answer` returns a new one."""

    def __init__(
        self,
        analyse: Callable[[tuple[Answer, ...]], Analysis],
        answers: tuple[Answer, ...] = (),
        *,
        quadruple: tuple[str, ...] = (),
    ) -> None:
        self._analyse = analyse
        self._answers = answers
        self._quadruple = quadruple
        self._excerpts: dict[Extent, results.Span] = {}
        self._analysis = analyse(answers)

    def __repr__(self) -> str:
        return f"<Interpretation {self.status} of {self.text!r}>"

    @property
    def text(self) -> str:
        return self._analysis.text

    @property
    def status(self) -> results.Status:
        """ "ok"; "tied", when the other fields hold the best guess; or "failed"."""
        return "failed" if self._analysis.failed else "tied" if self._analysis.query else "ok"

    @property
    def parser(self) -> str:
        """ "deterministic", "forest" or "partial"."""
        return self._analysis.parser

    @property
    def readings(self) -> int | None:
        """Under the policy "ask", how many readings the grammar gives the text."""
        return self._analysis.readings

    @cached_property
    def attachments(self) -> tuple[results.Attachment, ...]:
        """One for each prepositional phrase, from left to right."""
        return tuple(self._attachment(ruling) for ruling in self._rulings if _is_prepositional(ruling.slot))

    @cached_property
    def decisions(self) -> tuple[results.Attachment, ...]:
        """The other things that the desk placed: relative clauses, conjuncts, exceptions, adverbs and particles."""
        return tuple(self._attachment(ruling) for ruling in self._rulings if ruling.slot.flag is not Flag.PREPOSITION)

    @cached_property
    def referents(self) -> tuple[results.Referent, ...]:
        """One for each noun phrase, from left to right."""
        found = {span: each for clause in reversed(self._analysis.clauses) for span, each in clause.referents.items()}
        return tuple(
            results.Referent(
                self._span(span), tuple(sorted(each.entities)), self._span(each.description.span), bool(each.doubts)
            )
            for span, each in sorted(found.items())
            if each.description.head.traits.get("refers") != "nothing"
        )

    @cached_property
    def meaning(self) -> tuple[results.Frame, ...]:
        """One frame for each clause, in the order said."""
        return tuple(self._frame(clause.frame, clause) for clause in self._analysis.clauses if not clause.partial)

    @cached_property
    def moves(self) -> tuple[results.Move, ...] | None:
        """In a blocks scenario, the net effect of carrying the text out."""
        if self._analysis.moves is None:
            return None
        return tuple(map(_move, self._analysis.moves))

    @cached_property
    def effects(self) -> tuple[results.Effect, ...]:
        """What the commands set. Empty unless the status is "ok" and every word is accounted for."""
        return tuple(map(effect_of, self._analysis.changes))

    @cached_property
    def found(self) -> bool | tuple[Any, ...] | None:
        """The last question's answer: true or false; IRIs, strings or numbers; or rows. None if it is not known."""
        solution = self._analysis.solution
        return solution.found if solution else None

    @cached_property
    def forms(self) -> tuple[str, ...]:
        """The logical form of each command and question, as text."""
        return tuple(printed(clause.form) for clause in self._analysis.clauses if clause.form)

    @cached_property
    def paraphrase(self) -> str:
        """What was understood, in plain English, made from the forms alone. Empty if no clause has a form."""
        from sed.logic.paraphrase import paraphrase

        analysis = self._analysis
        # A clause is worded in the world that it leaves behind, which has whatever it brought in.
        worlds = [*(clause.start and clause.start[0].world for clause in analysis.clauses[1:]), analysis.context.world]
        return " ".join(
            paraphrase(
                clause.form,
                world if world and isinstance(clause.form, Statement) else (clause.start or [analysis.start])[0].world,
                analysis.language.lexicon,
            )
            for clause, world in zip(analysis.clauses, worlds, strict=False)
            if clause.form and not analysis.failed
        )

    @cached_property
    def told(self) -> tuple[results.Fact, ...]:
        """The facts that the text's statements added, with all that followed from them."""
        return self._facts(lambda clause: clause.told)

    @cached_property
    def withdrawn(self) -> tuple[results.Fact, ...]:
        """The facts that the text's statements took away."""
        return self._facts(lambda clause: clause.withdrawn)

    def _facts(self, of: Callable[[Clause], Sequence[Triple]]) -> tuple[results.Fact, ...]:
        facts = dict.fromkeys(fact for clause in self._analysis.clauses for fact in of(clause))
        if not facts or self.status != "ok":
            return ()
        from sed.formats.viewing import fact_of, is_shown

        return tuple(fact_of(self._analysis.context.world, fact) for fact in facts if is_shown(fact))

    @cached_property
    def steps(self) -> tuple[results.Move, ...]:
        """In a blocks scenario, each move of the hand, in order."""
        start, end = self._analysis.start, self._analysis.context
        worlds = (*end.history.moments[len(start.history.moments) :], end.world)
        settings = [end.physics.at(world) for world in worlds]
        return tuple(_move(move) for before, after in pairwise(settings) for move in after.moves_since(before) or ())

    @cached_property
    def question(self) -> results.Question | None:
        query = self._analysis.query
        if query is None or self._analysis.failed:
            return None
        return results.Question(query.text, shown_options(query), query.kind, query.span and self._span(query.span))

    @cached_property
    def guess(self) -> results.Guess | None:
        """When tied, what would come of taking the first option, and the first of any question after it."""
        if self.status != "tied":
            return None
        taken = self.answer(1)
        for _ in range(_MAX_GUESSES):
            taken = taken.answer(1) if taken.status == "tied" else taken
        return results.Guess(taken.effects, taken.found, taken.report())

    @cached_property
    def rivals(self) -> tuple[results.Rival, ...]:
        """The readings that the ranker weighed, the likeliest first. None are if the text is plain."""
        from sed.logic.paraphrase import paraphrase

        world, lexicon = self._analysis.start.world, self._analysis.language.lexicon
        return tuple(
            results.Rival(
                printed(rival.form),
                paraphrase(rival.form, world, lexicon),
                round(probability, 3),
                rival.is_compiled,
                tuple(name for name, _ in reasons),
                tuple(weight for _, weight in reasons),
            )
            for rival, probability, reasons in self._analysis.rivals
        )

    @cached_property
    def diagnostics(self) -> tuple[results.Diagnostic, ...]:
        return tuple(
            results.Diagnostic(code, message, span and self._span(span), hint, "error" if fatal else "warning")
            for code, message, span, hint, fatal in (
                *self._analysis.problems,
                *(() if self._quadruple else reasons_for_silence(self._analysis)),
            )
        )

    def answer(self, answer: int | str) -> Interpretation:
        """Go on with `answer`: an option's number, counted from 1, or words from it.

        >>> sed.load(scenario="flat").interpret("Wash the mug.").answer("the red one").meaning[0].entities("theme")
        ('urn:sed:example:mug1',)
        """
        query = self._analysis.query
        if query is None or self._analysis.failed:
            raise AnswerError(
                "no-question", "there is no question to answer", hint='Answer only when the status is "tied".'
            )
        return Interpretation(self._analyse, (*self._answers, read_answer(query, answer)), quadruple=self._quadruple)

    def report(self) -> results.Report | None:
        """The last question's answer, in words and as a table. None if nothing was asked, or the status is not "ok".

        >>> report = sed.load(scenario="flat").interpret("What is the weight of each box?").report()
        >>> report.columns, report.rows
        (('box', 'weight'), (('box1', 2), ('box2', 9)))
        """
        return self._report

    @cached_property
    def _report(self) -> results.Report | None:
        solution = self._analysis.solution
        if solution is None:
            return None
        from sed.formats.reports import Reporter

        return Reporter(self._analysis, solution).report()

    def grounds(self, limit: int = 100) -> tuple[results.Fact, ...]:
        """The facts behind the last question's answer, up to a `limit`.

        >>> [fact.name for fact in sed.load(scenario="flat").interpret("Which key is in the office?").grounds()]
        ['key1', 'desk1', 'desk1']
        """
        from sed.formats.reports import Reporter

        solution = self._analysis.solution
        return Reporter(self._analysis, solution).facts(limit) if solution else ()

    def sparql(self) -> str | None:
        """The last question as a query whose rows are what was `found`. None if there is no answer to give one for.

        >>> flat = sed.load(scenario="flat")
        >>> [int(row.answer) for row in flat.graph().query(flat.interpret("How many mugs are there?").sparql())]
        [2]
        """
        from sed.formats.reports import Reporter

        solution = self._analysis.solution
        return Reporter(self._analysis, solution).sparql() if solution else None

    def to_dict(self) -> dict[str, Any]:
        """The result as JSON data.

        >>> sed.load(scenario="flat").interpret("Wash the mug.").to_dict()["status"]
        'tied'
        """
        listed = ("attachments", "referents", "meaning", "diagnostics", "decisions", "effects", "told", "withdrawn")
        data: dict[str, Any] = {"status": self.status}
        data |= {name: [each.to_dict() for each in getattr(self, name)] for name in listed}
        data["found"] = results.found_as_json(self.found)
        data["guess"] = self.guess and self.guess.to_dict()
        data["report"] = (report := self.report()) and report.to_dict()
        data |= {"forms": list(self.forms), "paraphrase": self.paraphrase}
        data |= {"question": self.question and self.question.to_dict(), "parser": self.parser}
        data |= {"quadruple": list(self._quadruple)} if self._quadruple else {"text": self.text}
        if self.moves is not None:
            data["moves"] = [move.to_dict() for move in self.moves]
        return data if self.readings is None else data | {"readings": self.readings}

    def to_svg(self) -> str:
        """The text as a picture, with an arc from each phrase to its head.

        >>> sed.load().interpret("Eat the fish with a fork.").to_svg()[:4]
        '<svg'
        """
        from sed.formats.arcs import to_svg

        placed = Interpretation(lambda _: self._analysis) if self._quadruple else self
        return to_svg(
            self.text,
            [*placed.attachments, *(attachment for attachment in placed.decisions if len(attachment.candidates) > 1)],
        )

    def to_conllu(self) -> str:
        """The analysis as dependency trees, one for each sentence.

        >>> sed.load().interpret("Stop.").to_conllu().splitlines()[2].split()[:4]
        ['1', 'Stop', 'stop', 'VERB']
        """
        from sed.formats.dependencies import to_conllu

        return to_conllu(self._analysis)

    @cached_property
    def _rulings(self) -> list[Ruling]:
        # A phrase before coordinated verbs belongs to each, but is one phrase.
        found = {
            ruling.slot.opening: ruling for clause in reversed(self._analysis.clauses) for ruling in clause.rulings
        }
        return [found[span] for span in sorted(found)]

    def _span(self, span: Extent) -> results.Span:
        found = self._excerpts.get(span)
        if found is None:
            text = self._analysis.text[span.start : span.end]
            found = self._excerpts[span] = results.Span(text, *((None, None) if self._quadruple else span))
        return found

    def _attachment(self, ruling: Ruling) -> results.Attachment:
        slot, opening = ruling.slot, ruling.slot.opening
        end = opening.end if slot.role == "particle" else max(opening.end, span_of(slot.filler).end)
        return results.Attachment(
            self._span(opening),
            self._span(slot.governor.word.span if slot.governor else ruling.site),
            "adjective" if slot.governor else "verb" if ruling.to_verb else "noun",
            "standard" if slot.governor else ruling.role,
            "only-site" if slot.governor else ruling.rule,
            tuple(finding.text for finding in ruling.findings if finding.text),
            self._span(Extent(opening.start, end)),
            tuple(map(self._span, ruling.candidates)),
            tuple(results.Step(*finding) for finding in ruling.findings),
        )

    def _frame(self, frame: CaseFrame, clause: Clause) -> results.Frame:
        verb = " ".join(word.lemma for word in (frame.verb, frame.particle) if word)
        sense = frame.verb.verbs[frame.senses[0]].name if frame.senses else frame.verb.traits.get("social", "")
        polarity: Any = "negative" if frame.negated else "positive"
        roles = tuple(self._roles(frame.slots, clause))
        return results.Frame(frame.mood.value, polarity, verb, sense, frame.tense, frame.modal, roles)

    def _roles(self, slots: tuple[Slot, ...], clause: Clause) -> Iterator[results.Role]:
        for slot in slots:
            comparison = slot.governor and self._quality(slot.governor)
            relation = "" if slot.flag is Flag.RELATIVE else slot.relation
            yield results.Role(slot.role, relation, slot.negated, self._filler(slot.filler, clause), comparison)

    def _filler(self, filler: Filler, clause: Clause) -> results.Thing | results.Frame | results.Quality:
        if isinstance(filler, CaseFrame):
            return self._frame(filler, clause)
        return self._thing(filler, clause) if isinstance(filler, Description) else self._quality(filler)

    def _quality(self, quality: Qualifier) -> results.Quality:
        degree = (
            {"comparative": "less", "superlative": "least"}.get(quality.degree, "")
            if quality.reversed
            else quality.degree
        )
        return results.Quality(
            self._span(quality.word.span), quality.word.lemma, degree, quality.negated, quality.amount
        )

    def _thing(self, thing: Description, clause: Clause) -> results.Thing:
        candidates = clause.referents.get(thing.head.span)
        owner = (Slot(Flag.PREPOSITION, thing.possessor, role="owner"),) if thing.possessor else ()
        # The world has the last word on a noun's senses: a table that it lists is furniture.
        kinds = candidates.kinds if candidates and candidates.entities else None
        senses = [sense.name for sense in thing.head.nouns if sense.lineage and (kinds is None or sense.kinds <= kinds)]
        return results.Thing(
            self._span(thing.head.span),
            thing.sort.value,
            thing.head.lemma,
            tuple(senses),
            thing.bound or thing.quantifier,
            thing.plural,
            thing.number,
            tuple(map(self._quality, thing.qualities)),
            tuple(self._roles(owner + thing.slots, clause)),
            tuple(sorted(candidates.entities)) if candidates else (),
        )


def analysis_of(result: Interpretation) -> Analysis:
    """For the package's own modules: the analysis is no part of the public API."""
    return result._analysis


def answers_of(result: Interpretation) -> tuple[Answer, ...]:
    return result._answers


def resumed(result: _Result, *answers: Answer) -> _Result:
    """The same text interpreted again, with any further answers on record."""
    return type(result)(result._analyse, (*result._answers, *answers), quadruple=result._quadruple)


def restarted(result: _Result) -> _Result:
    """The same text as it was before any answer."""
    return type(result)(result._analyse, quadruple=result._quadruple) if result._answers else result


def effect_of(change: Change) -> results.Effect:
    when = change.when and results.When(*map(_whole, change.when))
    value, by = _whole(change.value), _whole(change.by)
    return results.Effect(
        change.thing, change.attribute.reported, value, by, change.unit, change.property, when, change.place
    )


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _is_prepositional(slot: Slot) -> bool:
    return slot.flag is Flag.PREPOSITION and not (slot.link and "implicit" in slot.link.traits)


def _move(move: Placement) -> results.Move:
    name, to = move
    return results.Move(name, to if isinstance(to, str) else tuple(int(n) if n == int(n) else n for n in to))
