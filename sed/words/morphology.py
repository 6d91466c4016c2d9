"""English inflection: the lemmas that a form might come from. The caller checks which of them exist."""

import re

_VOWELS = "aeiou"
_NUMBER = re.compile(r"-?\d+(?:,\d{3})*(?:\.\d+)?")
_ORDINAL = re.compile(r"(\d+)(?:st|nd|rd|th)")
_MAX_DIGITS = 18


def _stems(form: str, suffix: str) -> list[str]:
    """Undo a suffix that begins with a vowel: mov(e)-ing, stop(p)-ed, carr(y)-ied."""
    if not form.endswith(suffix) or len(form) < len(suffix) + 2:
        return []
    stem = form[: -len(suffix)]
    # After one vowel and one consonant, a bare stem would have doubled it: "taping" is "tape", not "tap".
    short = stem[-1] not in _VOWELS + "wxy" and stem[-2] in _VOWELS and stem[-3:-2] not in tuple(_VOWELS)
    stems = [stem + "e", stem] if short else [stem, stem + "e"]
    if stem[-1] == stem[-2]:
        stems.append(stem[:-1])
    if stem[-1] == "i":
        stems.append(stem[:-1] + "y")
    if stem[-1] == "y" and suffix == "ing":
        stems.append(stem[:-1] + "ie")
    return stems


def without_s(form: str) -> list[str]:
    """The lemmas of a plural noun, or of a verb in the third person."""
    if form.endswith("men"):
        return [form[:-3] + "man"]
    if not form.endswith("s") or form.endswith("ss") or len(form) < 3:
        return []
    stems = [form[:-1]]
    if form.endswith(("ses", "xes", "zes", "ches", "shes", "oes")):
        stems.append(form[:-2])
    if form.endswith("ies"):
        stems.append(form[:-3] + "y")
    return stems


def verb_forms(form: str) -> list[tuple[str, str]]:
    """Each regular way to read a form as a verb: its lemma, and "base", "third", "past", "participle" or "ing"."""
    found = [(form, "base")]
    found += [(lemma, "third") for lemma in without_s(form) if form.endswith("s")]
    found += [(lemma, inflection) for lemma in _stems(form, "ed") for inflection in ("past", "participle")]
    return found + [(lemma, "ing") for lemma in _stems(form, "ing")]


def irregular_inflections(form: str) -> tuple[str, ...]:
    """What an irregular verb form can be, when only WordNet's list of exceptions knows it."""
    if form.endswith("ing"):
        return ("ing",)
    return ("third",) if form.endswith("s") else ("past", "participle")


def adjective_forms(form: str) -> list[tuple[str, str]]:
    """Each regular way to read a form as a compared adjective: its lemma and degree."""
    return [(lemma, "comparative") for lemma in _stems(form, "er")] + [
        (lemma, "superlative") for lemma in _stems(form, "est")
    ]


def plural_of(noun: str) -> str:
    if noun.endswith(("s", "x", "z", "ch", "sh")):
        return noun + "es"
    return noun[:-1] + "ies" if noun.endswith("y") and noun[-2:-1] not in _VOWELS else noun + "s"


def past_of(verb: str) -> str:
    if verb.endswith("y") and verb[-2:-1] not in _VOWELS:
        return verb[:-1] + "ied"
    return verb.removesuffix("e") + "ed"


def number_in(form: str) -> str | None:
    return form.replace(",", "") if len(form) <= _MAX_DIGITS and form.isascii() and _NUMBER.fullmatch(form) else None


def ordinal_in(form: str) -> str | None:
    match = _ORDINAL.fullmatch(form) if len(form) <= _MAX_DIGITS else None
    return match[1] if match else None
