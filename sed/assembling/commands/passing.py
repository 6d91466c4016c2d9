"""What it means to leave a command's word unused. A negation, a time, a number or a name may never be left."""

from collections.abc import Sequence

from sed.assembling.commands.anchors import Place, Setting, Targeted, Verb, known
from sed.assembling.naming import EXACT
from sed.assembling.words import PlainWord, phrases, places_in
from sed.compiling.accounting import Surroundings, is_idle
from sed.world.devices import catalogue

# No form may pass over a word of the first sort. One that passes over a word of the second is at best asked about.
VITAL, DOUBTFUL = "vital", "doubtful"
IDLE, HARMLESS, GENERIC, OTHER = "idle", "harmless", "generic", "other"
_VITAL_CUES = ("RETRACT", "REPAIR", "BRANCH", "DAY", "DAYPART", "CLOCK", "EXCEPT", "UNTOUCHED", "DENIAL", "MONTH")


def sorts_of(
    words: Sequence[PlainWord], anchors: Sequence[tuple[object, int, object, str]], around: Surroundings
) -> list[str]:
    lexicon = around.lexicon
    meanings: list[set[type]] = [set() for _ in words]
    is_complaint = False
    for meaning, mask, _, footing in anchors:
        is_complaint |= (
            isinstance(meaning, Verb) and words[places_in(mask)[0]].text in known("wishes") and mask.bit_count() > 1
        )
        for at in places_in(mask) if footing in ("", EXACT) else ():
            meanings[at].add(type(meaning))
    sorts = []
    for at, word in enumerate(words):
        is_modifier = at + 1 < len(words) and not {Targeted, Place}.isdisjoint(meanings[at + 1])
        is_noun = at > 0 and words[at - 1].text in known("determiners")
        if word.text in known("harmless") or (is_complaint and word.text in known("copulas")):
            sorts.append(HARMLESS)
        elif (
            word.lemma in known("generic")
            or word.text in known("generic")
            or (word.text in known("light_verbs") and not is_noun)
        ):
            # After a number it is a unit: "by 2 levels".
            sorts.append(DOUBTFUL if at and words[at - 1].number is not None else GENERIC)
        elif word.number is not None or not word.is_content or not {Targeted, Place}.isdisjoint(meanings[at]):
            sorts.append(VITAL)
        elif meanings[at] & {Verb, Setting}:
            sorts.append(Verb.__name__ if Verb in meanings[at] else Setting.__name__)
        elif _is_weighty(word, at, around) or (is_noun and not is_modifier):
            sorts.append(VITAL)
        else:
            sorts.append(DOUBTFUL if at else OTHER)
    for phrase, mask in phrases(words, 5):
        categories = {category for category, _ in lexicon.cues(phrase)}
        is_vital = not categories.isdisjoint(_VITAL_CUES) or (
            "TIMING" in categories and phrase not in known("harmless")
        )
        if is_vital or is_idle(phrase, lexicon, asking=False):
            for at in places_in(mask):
                sorts[at] = VITAL if is_vital else IDLE
    return sorts


def _is_weighty(word: PlainWord, at: int, around: Surroundings) -> bool:
    """Whether it names a thing or a place that the world may lack, or is a verb that asks for something else."""
    lexicon = around.lexicon
    readings = lexicon.readings(word.text)
    likeliest = min(readings, key=lambda reading: reading.cost, default=None)
    if likeliest is None or word.is_capitalised:
        # A wake word comes first.
        return at > 0
    if around.world.has_word(word.lemma) or any(word.lemma in kind.names for kind in catalogue().kinds):
        return True
    if any(reading.verbs for reading in readings) and (likeliest.category == "V" or at == 0):
        is_written = any(sense.is_written for reading in readings for sense in reading.verbs)
        return is_written or word.text != word.lemma
    senses = (
        sense
        for reading in readings
        if reading.category == "N" and reading.cost == likeliest.cost
        for sense in reading.nouns[:2]
    )
    return likeliest.traits.get("role") == "time" or any(
        sense.kinds & {"physical", "place", "time"} for sense in senses
    )
