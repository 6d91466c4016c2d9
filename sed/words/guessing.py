"""Readings for a word that neither the lexicon, WordNet nor the world knows. Its place in the sentence picks one."""

from sed.words import morphology
from sed.words.lexicon import Lexicon, Reading
from sed.words.tokens import is_literal

_ADJECTIVE_ENDINGS = ("able", "ible", "ish", "ous", "ful", "less", "ive", "ic", "al", "y", "ed")
_COMPOUND_VERB = 6


def guesses(form: str, lexicon: Lexicon) -> list[Reading]:
    if is_literal(form):
        # It may stand alone, take an article, or label the noun before it.
        lemma = form.strip("`\"'“”") or form
        return [Reading("NAME", lemma, {}), Reading("N", lemma, {}, 2), Reading("LABEL", lemma, {}, 2)]
    if not (form[0].isalnum() or form[1:2].isdigit()):
        return []
    # In "night-light" and "dark-red" the last part says what the whole is.
    lead, _, last = form.rpartition("-")
    parts = [reading for reading in lexicon.readings(last) if reading.category in ("N", "ADJ", "V")] if lead else []
    # "Re-insert" takes what "insert" does, but is another verb.
    readings = [
        reading._replace(
            lemma=f"{lead.replace('-', ' ')} {reading.lemma}", cost=reading.cost + _COMPOUND_VERB * bool(reading.verbs)
        )
        for reading in parts
    ]
    if any(reading.category != "V" for reading in readings):
        return readings
    noun, verb = {"guessed": "a noun"}, {"guessed": "a verb"}
    singulars = morphology.without_s(form)
    readings += [
        Reading("N", singulars[-1], noun | {"plural": ""}, 5) if singulars else Reading("N", form, noun, 5),
        Reading("NAME", form, {"guessed": "a name"}, 10),
    ]
    if not form.isalpha():
        return readings
    readings.append(Reading("ADJ", form, {"guessed": "an adjective"}, 3 if form.endswith(_ADJECTIVE_ENDINGS) else 6))
    if form.endswith("ly"):
        readings.append(Reading("ADV", form, {"guessed": "an adverb"}, 0))
    inflected = morphology.verb_forms(form)
    lemma = inflected[min(1, len(inflected) - 1)][0]
    senses = tuple(lexicon.sense(lemma, "", verb_class) for verb_class in ("any_object", "any_none"))
    readings += [
        Reading("V", lemma, verb | {"inflection": inflection}, 20 if inflection == "base" else 8, (), senses)
        for stem, inflection in inflected
        if stem == lemma
    ]
    return readings
