"""Dialog scripts: what to say, and the replies to expect."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from sed.base.files import read_text
from sed.conversation import Conversation
from sed.errors import SedError
from sed.scenario import Scenario, load
from sed.world.sources.scenario_files import built_in

FORMAT = "1"
_HINT = 'A line is "> what to say", "< the reply", "# a comment", "scenario NAME" or "format 1".'


@dataclass(frozen=True, slots=True)
class Exchange:
    """One turn of a script. `expected` is None where the script gives no reply."""

    line: int
    said: str
    expected: str | None
    reply: str

    @property
    def differs(self) -> bool:
        """Case and spacing aside."""
        return self.expected is not None and self.expected.lower().split() != self.reply.lower().split()


def replay(path: str | os.PathLike[str], scenario: Scenario | None = None) -> Iterator[Exchange]:
    r"""Run the script at `path`, in the scenario that it names unless another `scenario` is given.

    >>> _ = Path("radio.dialog").write_text("scenario flat\n> Is the radio on?\n< No.")
    >>> [exchange.differs for exchange in sed.replay("radio.dialog")]
    [False]
    """
    path, named = Path(path), None
    turns: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        line = line.strip()
        keyword, _, rest = " ".join(line.split()).partition(" ")
        if line.startswith(">"):
            turns.append((number, line[1:].strip(), []))
        elif line.startswith("<") and turns:
            turns[-1][2].append(line[1:].strip())
        elif keyword == "scenario" and rest:
            named = rest if rest in built_in() else path.parent / rest
        elif keyword == "format" and rest != FORMAT:
            message = f"this version reads format {FORMAT}, not {rest}"
            raise SedError("unknown-format", message, place=f"{path}:{number}", hint="Upgrade semantic-enquiry-desk.")
        elif line and not line.startswith("#") and keyword != "format":
            raise SedError("bad-script", "this line is not part of a script", place=f"{path}:{number}", hint=_HINT)
    if not turns:
        raise SedError("bad-script", "this script says nothing", place=str(path), hint=_HINT)
    conversation = Conversation(scenario or load(scenario=named))
    return (
        Exchange(number, said, " ".join(replies) if replies else None, conversation.say(said).reply)
        for number, said, replies in turns
    )
