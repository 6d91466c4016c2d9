"""A generated campus of any size, for the benchmarks: rooms on floors, each with furniture and things on it."""

from collections.abc import Iterator
from pathlib import Path

TRIPLES_PER_ROOM = 20
_COLOURS = ("red", "green", "blue", "white", "black")
_PREFIXES = "@prefix : <http://example.org/campus#> .\n@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n"


def _room(n: int) -> Iterator[str]:
    first, second = _COLOURS[n % 5], _COLOURS[(n + 1) % 5]
    yield f':room_{n} a :Room ; rdfs:label "Room {n}" ; :isPartOf :floor_{n // 10} .'
    yield f":table_{n} a :Table ; :locatedIn :room_{n} ; :height {60 + n % 40} ."
    yield f':lamp_{n} a :DeskLamp ; :on :table_{n} ; :colour "{first}" .'
    yield f':box_{n} a :Box ; :locatedIn :room_{n} ; :colour "{second}" .'
    yield f':mug_{n} a :Mug ; :in :box_{n} ; :colour "{first}" .'
    yield f":window_{n} a :Window ; :isPartOf :room_{n} ; :width {80 + n % 70} ."
    yield f":floor_{n // 10} a :Floor . :sensor_{n} :locatedIn :room_{n} ."


def write(path: Path, triples: int) -> Path:
    lines = (line for n in range(triples // TRIPLES_PER_ROOM) for line in _room(n))
    path.write_text(_PREFIXES + "\n".join(lines) + "\n:DeskLamp rdfs:subClassOf :Lamp .\n")
    return path


def commands(room: int) -> list[str]:
    return [
        f"Switch on the lamp in room {room}.",
        f"Close the window in room {room}.",
        f"Bring me the mug in the box in room {room}.",
        f"Put mug {room} on the table in room {room + 1}.",
        f"Dim the {_COLOURS[room % 5]} lamp on the table in room {room}.",
    ]
