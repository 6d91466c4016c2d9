"""How the ranker's cues are said in English, for the evidence of a decision."""

import re

from sed.desk.cues import Corpus

# {p} is the preposition, {0} and {1} are the cue's words, and {often} is "often" or "seldom".
_ENGLISH = {
    "verb": '"{p}" {often} goes with a verb',
    "noun": '"{p}" {often} goes with a noun',
    "verb 1": '"{0}" {often} takes "{p}"',
    "noun 1": '"{0}" {often} takes "{p}"',
    "stem 1": '"{0}" {often} takes "{p}"',
    "verb-field 1": 'verbs of {0} {often} take "{p}"',
    "noun-field 1": 'nouns for a {0} {often} take "{p}"',
    "verb-class 1": 'verbs like "{0}" {often} take "{p}"',
    "noun-class 1": 'a kind of {0} {often} takes "{p}"',
    "verb+object 1": '"{p} {0}" {often} goes with a verb',
    "noun+object 1": '"{p} {0}" {often} goes with a noun',
    "verb+class 1": '"{p}" and a kind of {0} {often} go with a verb',
    "verb+field 1": '"{p}" and a word for a {0} {often} go with a verb',
    "noun+field 1": '"{p}" and a word for a {0} {often} go with a noun',
    "verb+word 2": '"{0} {p} {1}" is {often} said',
    "noun+word 2": '"{0} {p} {1}" is {often} said',
    "verb-word+field 2": '"{0} {p}" is {often} followed by a word for a {1}',
    "noun-word+field 2": '"{0} {p}" is {often} followed by a word for a {1}',
    "verb-after 2": 'after "{0} {1}", "{p}" {often} goes with the verb',
    "distance 2": '"{p}" {often} goes with a {0} that far back',
    "listed 2": '"{p}" is known to go with such a {0}',
    "set-phrase 1": '"{p}" makes a set phrase here, which {often} goes with a {0}',
    "entry 1": 'a verb whose entry has it as {0} {often} takes "{p}"',
}


def in_english(cue: str, preposition: str, *, often: bool) -> str:
    """Nothing, for a cue that would not enlighten."""
    sort, *words = cue.removeprefix(f"{Corpus.BARE} ").removeprefix(f"{Corpus.PROSE} ").split(" ")
    template = _ENGLISH.get(f"{sort} {len(words)}" if words else sort, "")
    if sort != "distance" and any(word.isupper() or word in ("0", "unknown") for word in words):
        return ""
    plain = (word.partition(".n.")[0].replace("_", " ").replace("-name", "") for word in words)
    said = template.format(*plain, p=preposition, often="often" if often else "seldom")
    return re.sub(r"\ba (?=[aeio])", "an ", said)
