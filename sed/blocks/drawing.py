"""A scene as text: from the front and from above, or for a board, a cell at a time."""

from collections.abc import Mapping

from sed.blocks.solids import Body, Scene

_ANSI = {"red": 31, "green": 32, "yellow": 33, "blue": 34, "magenta": 35, "cyan": 36, "white": 97, "gray": 90}
_COLUMNS, _ROWS = 40, 20


def _letter(colour: str) -> str:
    return "a" if colour == "gray" else colour[0] if colour in _ANSI else "o"


def _painted(text: str, colour: str, in_colour: bool) -> str:
    return f"\x1b[{_ANSI.get(colour, 39)}m{text}\x1b[0m" if in_colour else text


def draw(scene: Scene, colours: Mapping[str, str], *, colour: bool) -> str:
    lines = _board(scene, colours, colour) if scene.grid else _views(scene, colours, colour)
    if scene.held:
        held = colours.get(scene.held, "")
        lines.append(f"in the hand: {_painted(f'{_letter(held)} {scene[scene.held].shape}', held, colour)}")
    return "\n".join(line.rstrip() for line in lines)


def _board(scene: Scene, colours: Mapping[str, str], in_colour: bool) -> list[str]:
    """Each cell lists its column from the bottom up. With no colour, a capital is a pyramid."""
    columns: dict[tuple[float, float], list[Body]] = {}
    for body in sorted(scene.resting, key=lambda body: body.z):
        columns.setdefault((body.x, body.y), []).append(body)
    width = max([2, *map(len, columns.values())]) + 1
    xs = range(int(scene.floor.x), int(scene.floor.x + scene.floor.width))

    def glyph(body: Body) -> str:
        name, pointed = colours.get(body.name, ""), body.shape == "pyramid"
        return (
            _painted("▲" if pointed else "■", name, True)
            if in_colour
            else _letter(name).upper()
            if pointed
            else _letter(name)
        )

    lines = []
    for y in reversed(range(int(scene.floor.y), int(scene.floor.y + scene.floor.depth))):
        cells = (columns.get((x, y), []) for x in xs)
        lines.append(
            f"{y:2} "
            + "".join(("".join(map(glyph, cell)) or ".") + " " * (width - max(1, len(cell))) for cell in cells)
        )
    return [*lines, "   " + "".join(f"{x:<{width}}" for x in xs)]


def _views(scene: Scene, colours: Mapping[str, str], in_colour: bool) -> list[str]:
    floor = scene.floor
    across, down = floor.width / _COLUMNS, max(floor.width, floor.depth) / _ROWS
    tallest = max((body.z + body.height for body in scene.resting), default=0)

    def cell(body: Body | None, empty: str, shade: str = "█") -> str:
        if body is None:
            return empty
        name = colours.get(body.name, "")
        plain = "#" if body.shape == "box" else _letter(name).upper() if body.shape == "pyramid" else _letter(name)
        return _painted("░" if body.shape == "box" else shade, name, True) if in_colour else plain

    def from_front(x: float, z: float) -> str:
        def shows(body: Body) -> bool:
            inset = body.width / 2 * max(0, z - down / 2 - body.z) / body.height if body.shape == "pyramid" else 0
            inside = body.x + inset <= x < body.x + body.width - inset and body.z <= z < body.z + body.height
            # The box is drawn as its outline, to show what is in it.
            return inside and (body.shape != "box" or min(x - body.x, body.x + body.width - x) < across)

        return cell(min(filter(shows, scene.resting), key=lambda body: body.y, default=None), " ")

    def from_above(x: float, y: float) -> str:
        body = scene.top_of_column((x, y), but="")
        return cell(None if body is floor else body, ".", "▲" if body.shape == "pyramid" else "█")

    rows = max(round(floor.depth / down), min(round(tallest / down), 2 * _ROWS))
    xs = [floor.x + (column + 0.5) * across for column in range(_COLUMNS)]
    lines = [
        "".join(from_front(x, (row + 0.5) * down) for x in xs)
        + "  "
        + "".join(from_above(x, floor.y + (row + 0.5) * down) for x in xs if (row + 0.5) * down < floor.depth)
        for row in reversed(range(rows))
    ]
    return [*lines, f"{' from the front ':=^{_COLUMNS}}  {' from above ':=^{_COLUMNS}}"]
