"""Which things an adjective or a modifying noun is true of, and how things compare."""

from collections.abc import Iterable, Mapping, Sequence, Set

from sed.meaning.frames import Qualifier
from sed.meaning.senses import Word
from sed.reference.physics import NO_PHYSICS, Physics
from sed.world.geometry import number_of
from sed.world.names import words_of
from sed.world.paths import follow
from sed.world.terms import LABELS, NOTHING, SPEAKER, TYPE, Literal, Things, is_builtin
from sed.world.upper import upper_ontology
from sed.world.world import World


def spellings_of(quality: Qualifier) -> list[str]:
    word = quality.word
    if "ordinal" in word.traits:
        return [word.text, word.traits["ordinal"]]
    synonyms = word.traits["synonyms"].split("|") if "synonyms" in word.traits else []
    return list(dict.fromkeys([word.lemma, word.text, *synonyms]))


def nth(amounts: Mapping[str, float], ordinal: Qualifier) -> Things:
    """The things that come first, second or third, counting up from the least."""
    ranks = sorted(set(amounts.values()))[int(ordinal.word.traits["ordinal"]) - 1 :][:1]
    return frozenset(thing for thing, amount in amounts.items() if amount in ranks)


def _attribute_names(word: Word) -> list[str]:
    names = [word.lemma, word.traits.get("scale", ""), *word.traits.get("attribute", "").split("|")]
    return [name for name in dict.fromkeys(names) if name]


class Qualities:
    def __init__(self, world: World, physics: Physics = NO_PHYSICS, beside: Things = NOTHING) -> None:
        """`beside` is what distances are reckoned from, if not the speaker."""
        self._world = world
        self._physics = physics
        self._beside = beside

    def having(self, quality: Qualifier) -> tuple[Things, Sequence[str]]:
        """The things that have a quality, and the properties by which the world records that sort of quality."""
        key = ("having", quality.word.text, quality.word.lemma, "label" in quality.word.traits)
        memory = self._world.findings
        if (found := memory.get(key)) is None:
            found = memory[key] = self._having(quality)
        return found

    def _having(self, quality: Qualifier) -> tuple[Things, Sequence[str]]:
        world, facts = self._world, self._world.facts
        traits = quality.word.traits
        things: set[str] = set()
        recording = {prop for name in traits.get("attribute", "").split("|") for prop in world.relations.named(name)}
        for spelling in spellings_of(quality):
            things |= self._with_it_in_their_name(spelling)
            for value in world.names.called(spelling):
                # A thing of the world, such as the garage, is a landmark and not a value.
                if isinstance(value, Literal) or not ("noun" in traits and facts.objects(value, TYPE)):
                    for prop in facts.predicates:
                        if (subjects := facts.subjects(prop, value)) and not is_builtin(prop) and prop not in LABELS:
                            things.update(subjects)
                            recording.add(prop)
            recording.update(self._flagged(spelling, True, things))
        recording.update(self._flagged(traits.get("opposite", ""), False, things))
        return world.reach.shared(frozenset(things)), sorted(recording)

    def _flagged(self, name: str, truth: bool, things: set[str]) -> Iterable[str]:
        """Add the things whose boolean property of this name has this value, and yield such properties."""
        for prop in self._world.relations.named(name):
            for value, subjects in self._world.facts.table(prop, backwards=True).items():
                if isinstance(value, Literal) and value.truth is not None:
                    things.update(subjects if value.truth == truth else ())
                    yield prop

    def _with_it_in_their_name(self, spelling: str) -> set[str]:
        world = self._world
        bearers = [set(world.names.mentioning(word)) for word in words_of(spelling)]
        terms = set.intersection(*bearers) if bearers else set()
        return terms.union(*(world.schema.instances(term) for term in terms & world.schema.classes))

    def refutes(self, quality: Qualifier, thing: str) -> bool:
        """Whether a thing that lacks this quality is known to have another in its place."""
        if "label" in quality.word.traits:
            return True
        return any(self._world.facts.objects(thing, prop) for prop in self.having(quality)[1])

    def measure(self, thing: str, scale: str) -> float | None:
        world = self._world
        if (amount := self._physics.measure(thing, scale, self._beside)) is not None:
            return amount
        if scale == "distance":
            here = world.geometry.position(thing)
            viewpoint = world.geometry.position(SPEAKER)
            # With no position for the speaker, y alone says how far away things are.
            return world.geometry.distance(thing, SPEAKER) if viewpoint else here[1] if here else None
        for name in upper_ontology().scales.get(scale, [scale]):
            for prop in world.relations.named(name):
                if (number := number_of(world.facts, thing, prop)) is not None:
                    return number
        if scale == "size":
            sides = [side for name in ("width", "length", "height") if (side := self.measure(thing, name)) is not None]
            if sides:
                product = 1.0
                for side in sides:
                    product *= side
                return product
        return None

    def measures(self, things: Iterable[str], quality: Qualifier) -> dict[str, float]:
        """How much of a quality each thing has, for those where that is known."""
        traits = quality.word.traits
        sign = -1 if ("falling" in traits) != quality.reversed else 1
        scale = traits.get("scale", quality.word.lemma)
        found = {thing: sign * number for thing in things if (number := self.measure(thing, scale)) is not None}
        if not found and "scale" in traits:
            # A world that only says "big" and "small" still ranks the big above the rest.
            having = self.having(quality)[0]
            ranked = (thing for thing in things if thing in having or self.refutes(quality, thing))
            return {thing: (thing in having) * (-1.0 if quality.reversed else 1.0) for thing in ranked}
        return found

    def outstanding(self, things: Things, quality: Qualifier) -> Things:
        """The things with the most of a quality for a superlative, and otherwise those above the middle."""
        if "ordinal" in quality.word.traits:
            # With nothing said of where to count from: upwards in a column, and otherwise from the left.
            across, up = (
                self.measures(things, Qualifier(quality.word._replace(traits={"scale": s})))
                for s in ("rightness", "altitude")
            )
            return nth(across if len(set(across.values())) > 1 else up, quality)
        measures = self.measures(things, quality)
        if not measures:
            return NOTHING
        most, least = max(measures.values()), min(measures.values())
        ordered = sorted(measures.values())
        bar = most if quality.degree == "superlative" else min(ordered[len(ordered) // 2], (most + least) / 2)
        return frozenset(
            thing for thing, amount in measures.items() if amount >= bar and (amount > least or most == least)
        )

    def exceeding(self, things: Things, quality: Qualifier, standards: Things) -> Set[str]:
        """The things that have more of a quality than some standard has, or as much for "as ... as"."""
        measures = self.measures(things | standards, quality)
        bars = [(measures[standard], standard) for standard in standards if standard in measures]
        equal_is_enough = quality.degree == "equative"
        return {
            thing
            for thing in things
            if thing in measures
            and any(
                other != thing and (measures[thing] > bar or (equal_is_enough and measures[thing] == bar))
                for bar, other in bars
            )
        }

    def is_recorded(self, quality: Qualifier, things: Things) -> bool:
        """Whether the world says anything at all of this sort of quality."""
        return any(self.having(quality)) or bool(self.measures(things, quality)) or self._physics.knows(quality)

    def is_attribute(self, word: Word) -> bool:
        """Whether a noun is the name of a property, as "colour" and "owner" may be."""
        return any(map(self._world.relations.named, _attribute_names(word)))

    def values_of(self, things: Things, attribute: Word) -> set[str | Literal]:
        return follow(self._world.facts, self._world.relations.named_path(*_attribute_names(attribute)), things)
