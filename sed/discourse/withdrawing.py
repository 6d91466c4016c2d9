"""Taking a statement back, with all that followed from it; and finding the one that a correction is of."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from sed.compiling.statements.compiling import Compiled
from sed.discourse.context import Context, Telling
from sed.discourse.laws import Conflict, enforced
from sed.discourse.ledger import Ledger
from sed.discourse.making import Maker, Unstatable
from sed.discourse.rivals import rivals_of
from sed.logic import forms
from sed.logic.grounds import Grounds
from sed.logic.told_evaluation import ToldEvaluator, terms_in
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.terms import LABEL, TYPE, Triple
from sed.world.told import Said
from sed.world.told.timeline import Timeline

# So many facts are given as the grounds of a truth.
MAX_GROUNDS = 6
# A correction may be of one of this many latest statements.
CORRECTABLE = 5


class Kept(NamedTuple):
    context: Context
    # The net change to the world, with all that followed from it.
    added: tuple[Triple, ...] = ()
    removed: tuple[Triple, ...] = ()
    was_known: bool = False
    # The facts that gave way to it, and the rules that it has left with an exception.
    superseded: tuple[Triple, ...] = ()
    excepted: tuple[Conflict, ...] = ()
    # The things that have turned out to be others, with those others.
    merged: tuple[tuple[str, str], ...] = ()
    # The last event that it told of.
    event: str = ""


def things_in(form: forms.Form) -> set[str]:
    return {term for part in forms.parts_in(form) for term in getattr(part, "terms", ()) if isinstance(term, str)}


def corrected(compiled: Compiled, context: Context, lexicon: Lexicon) -> int | None:
    """The earlier statement that a correction takes the place of, unless it only displaces some of its facts."""
    form = compiled.form
    if isinstance(form, forms.Assertion):
        maker = Maker(ToldEvaluator(context.world), lambda kind: told.ANYTHING)
        try:
            maker.make(form.truth)
        except Unstatable:
            maker.facts.clear()
        if any(rivals_of(context.world, fact) for fact in maker.facts):
            return None

    def matter(said: forms.Form) -> set[str]:
        is_typing = any(isinstance(e, forms.Every) and isinstance(e.test, forms.Among) for e in forms.parts_in(said))
        is_event = any(map(Said.EVENT.has, terms_in(said)))
        terms = {each for each in terms_in(said) if not (is_event and Said.ROLE.has(each))}
        return terms | ({TYPE} if is_typing else set())

    new = {introduction.thing for introduction in compiled.introductions if introduction.is_new}
    kinds = {
        kind for introduction in compiled.introductions if introduction.among for kind in terms_in(introduction.among)
    }
    for age, telling in enumerate(reversed(context.tellings[-CORRECTABLE:])):
        shared = (things_in(form) - new) & things_in(telling.form)
        subjects = [getattr(getattr(statement, "truth", None), "things", None) for statement in (form, telling.form)]
        has_kind = any(fact[1] == TYPE and fact[2] in kinds for fact in telling.added)
        is_about_it = subjects[0] == subjects[1] or (
            not age and (bool(shared) or has_kind or isinstance(form, forms.Implication))
        )
        is_same_matter = bool(matter(form) & matter(telling.form)) or (has_kind and not matter(form))
        if is_about_it and is_same_matter and type(form) is type(telling.form) and (not age or has_kind or not kinds):
            return len(context.tellings) - 1 - age
    return None


def withdrawn(context: Context, places: Sequence[int], lexicon: Lexicon, sparing: Iterable[str] = ()) -> Kept:
    """The context without some of its tellings, or anything that followed from them."""
    ledger, laws = Ledger(context.world), list(context.laws)
    others = [telling for at, telling in enumerate(context.tellings) if at not in places]
    later = [telling for at, telling in enumerate(context.tellings) if at > min(places) and at not in places]
    # A thing that has been spoken of since is still there, and is still what it was.
    spared = {*sparing, *(thing for telling in later for thing in things_in(telling.form))}
    for telling in (context.tellings[at] for at in sorted(places, reverse=True)):
        gone = [
            fact
            for fact in telling.added
            if not (
                fact[0] in spared
                and fact[1] in (TYPE, LABEL, told.COUNT, told.SEVERAL)
                and fact[0] not in _subjects_of(telling)
            )
        ]
        is_overtaken = any(fact not in ledger.world.stated for fact in gone if not Said.LOG.has(fact[1]))
        ledger.change((), (fact for fact in gone if not (later and Timeline.is_clock(fact))))
        back = (triple for triple in telling.removed if not (later and Timeline.is_clock(triple)))
        ledger.change(
            [
                fact
                for fact in back
                if not (is_overtaken and not Said.LOG.has(fact[1]) and rivals_of(ledger.world, fact))
            ]
        )
        laws = [law for law in laws if law not in telling.laws_added] + list(telling.laws_removed)
    after = enforced(
        context._replace(world=ledger.world, laws=tuple(laws), tellings=tuple(others), last_truth=None), lexicon
    )
    return _between(context, after, [*ledger.added, *ledger.removed])


def _subjects_of(telling: Telling) -> set[str]:
    """Those of which a statement says what they are."""
    typed = (
        every.things
        for every in forms.parts_in(telling.form)
        if isinstance(every, forms.Every) and isinstance(every.test, forms.Among)
    )
    return {thing for form in typed for thing in things_in(form)}


def _between(before: Context, after: Context, touched: Iterable[Triple]) -> Kept:
    facts, old, new = (
        dict.fromkeys([*touched, *before.derived, *after.derived]),
        before.world.stated,
        after.world.stated,
    )
    return Kept(
        after,
        tuple(triple for triple in facts if triple in new and triple not in old),
        tuple(triple for triple in facts if triple in old and triple not in new),
    )


def unsaid(truth: forms.TruthForm, context: Context, lexicon: Lexicon) -> Kept | None:
    """The context without what made a truth so. None if nothing that can be withdrawn does."""
    maker = Maker(ToldEvaluator(context.world), lambda kind: told.ANYTHING)
    try:
        maker.make(truth)
    except Unstatable:
        maker.facts.clear()
    own = {*maker.facts, *Grounds(context.world, ToldEvaluator(context.world), MAX_GROUNDS).behind(truth)}
    stated = {fact for fact in own if context.world.states(fact) and fact not in context.derived}
    direct = stated & set(maker.facts) or {fact for fact in stated if fact[1] != TYPE} or stated
    same = [at for at, telling in enumerate(context.tellings) if getattr(telling.form, "truth", None) == truth]
    events = [
        at
        for at, telling in enumerate(context.tellings)
        if isinstance(telling.form, forms.Occurrence)
        and any(
            Said.VERB.has(f[1]) or Said.ROLE.has(f[1]) or Said.DOES.has(f[1])
            for f in direct.intersection(telling.added)
        )
    ]
    if same or events:
        return withdrawn(context, same or events, lexicon)
    if not direct or not ToldEvaluator(context.world).truth(truth):
        return None
    ledger = Ledger(context.world)
    ledger.change((), [*direct, *(fact for triple in direct for fact in Timeline(context.world).log_of(triple))])
    return _between(context, enforced(context._replace(world=ledger.world), lexicon), ledger.removed)
