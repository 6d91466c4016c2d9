"""A sentence that is just the name of a scene or a script runs it, whatever else the words may mean: "good night"."""

from collections.abc import Sequence

from sed.base.phrasebook import phrasebook
from sed.compiling.accounting import is_idle
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Slot, Sort
from sed.meaning.lattice import Edge
from sed.meaning.senses import Extent, Word
from sed.syntax.enquiries import Conventions, Parse, enquiries_about
from sed.words.lexicon import Lexicon
from sed.words.tokens import Sentence, TextToken
from sed.world.devices import Devices
from sed.world.world import World

_MAX_WORDS = 12


def as_routine(sentence: Sentence, tokens: Sequence[TextToken], world: World, lexicon: Lexicon) -> Parse | None:
    """The parse of a command to run it. Idle words may stand before the name and after it."""
    words = [token for token in tokens if token.text != ","]
    if "?" in sentence.stop or len(words) > _MAX_WORDS or not world.is_local or not Devices(world).has_routines:
        return None

    def is_passed_over(part: Sequence[TextToken], cue: str) -> bool:
        text = " ".join(token.text for token in part)
        return not part or is_idle(text, lexicon, asking=False) or lexicon.cue(text, cue) is not None

    for start in (at for at in range(len(words)) if is_passed_over(words[:at], "HERALD")):
        for end in (at for at in range(len(words), start, -1) if is_passed_over(words[at:], "OCCASION")):
            name = " ".join(token.text for token in words[start:end])
            if any(map(Devices(world).runs_when_said, world.names.called(name))):
                return _command(Word(name, name, Extent(words[start].span.start, words[end - 1].span.end), {}), lexicon)
    return None


def _command(name: Word, lexicon: Lexicon) -> Parse:
    lemma = phrasebook()["routines"]["verb"]
    verb = Word("", lemma, Extent(name.span.start, name.span.start), {}, (), (lexicon.sense(lemma, "", "any_object"),))
    frame = CaseFrame(verb, (0,), (Slot(Flag.OBJECT, Description(name, name.span, Sort.NAME)),), Mood.COMMAND)
    return Parse(enquiries_about(frame, Conventions(lexicon)), 0, [Edge(0, 1, "NAME", name, 0)])
