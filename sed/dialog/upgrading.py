"""Bringing a conversation of format 1 up to date. It has its rules as sentences, and older terms for some facts."""

from collections.abc import Sequence

from sed.base.notices import warn
from sed.blocks.simulation import with_physics
from sed.compiling.statements.coining import Coiner
from sed.compiling.statements.verbs import AGENT, THEME
from sed.discourse.context import Context
from sed.discourse.events import Happening, links_of
from sed.discourse.laws import enforced
from sed.pipeline.analysis import utterance_of
from sed.pipeline.language import Language
from sed.pipeline.stages import analyse
from sed.words.lexicon import Lexicon
from sed.world import told
from sed.world.terms import SED, TYPE, Literal, Triple
from sed.world.told import noun_of
from sed.world.upper import upper_ontology
from sed.world.world import World

_DENIED = SED + "denied-"


def upgraded_facts(facts: Sequence[Triple], lexicon: Lexicon) -> list[Triple]:
    """Denials get today's predicates. An event stays as it was, and gains the links that say that it took place."""
    return [*(_denial(fact, lexicon) if fact[1].startswith(_DENIED) else fact for fact in facts), *_links(facts)]


def _denial(fact: Triple, lexicon: Lexicon) -> Triple:
    subject, predicate, value = fact
    if isinstance(value, Literal):
        word = value.text.partition(" ")[2]
        attribute = Coiner(World(), lexicon, is_telling=True).quality(word).path.predicate
        return subject, told.denial_of(attribute or told.QUALITY), Literal(word)
    relation = predicate.removeprefix(_DENIED)
    return subject, told.denial_of((SED if relation in upper_ontology().relations else told.TOLD) + relation), value


def _links(facts: Sequence[Triple]) -> list[Triple]:
    world = World().changed([fact for fact in facts if told.is_told(fact[0])])
    triples: list[Triple] = []
    for event, _, kind in (fact for fact in facts if fact[1] == TYPE and told.is_told(fact[0])):
        roles = {role: own for role in (AGENT, THEME) if (own := list(world.facts.objects(event, told.TOLD + role)))}
        triples += links_of(Happening(event, noun_of(str(kind)), roles))
    return triples


def with_old_laws(context: Context, sentences: Sequence[str], derived: Sequence[Triple], language: Language) -> Context:
    """Each sentence is compiled for the last time. If one cannot be, what it had derived stays, as plain facts."""
    context = with_physics(context._replace(world=context.world.changed((), derived)))
    is_whole = True
    for text in dict.fromkeys(sentences):
        after = analyse(utterance_of(language, text)._replace(keeps_facts=True), context).context
        if after.laws == context.laws:
            is_whole = False
            message = f'the saved rule "{text}" is no longer understood, though what followed from it is kept'
            warn("not-kept", message, "Tell it again in other words.")
        # The sentence's other clauses were told long ago, and things may have changed since.
        classes = after.world.schema.classes
        declared = [fact for fact in after.world.stated if fact[0] in classes or told.Said.SCALE.has(fact[0])]
        context = context._replace(world=context.world.changed(declared), laws=after.laws)
    context = enforced(context, language.lexicon)
    return context if is_whole else context._replace(world=context.world.changed(derived))
