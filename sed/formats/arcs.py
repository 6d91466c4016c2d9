"""A text as SVG, with an arc from each phrase to its head. The sites that were rejected are dimmed, below the line."""

import re
from collections.abc import Iterator, Sequence
from html import escape

from sed.results import Attachment
from sed.words.marks import take_marks

_NOT_XML = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")
_LETTER, _SPACE, _MARGIN, _LEVEL = 10.8, 22, 20, 34
_COLOURS = ("#2563eb", "#c2410c", "#0f766e", "#9333ea")
_DIM = "#8a94a3"


def _text(x: float, y: float, words: str, attributes: str) -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="middle" {attributes}>{escape(_NOT_XML.sub(" ", words))}</text>'


def _levels(arcs: Sequence[tuple[float, float]]) -> list[int]:
    """Each arc goes one level above all the shorter ones that it overlaps."""
    levels = [0] * len(arcs)
    for at in sorted(range(len(arcs)), key=lambda each: abs(arcs[each][0] - arcs[each][1])):
        low, high = sorted(arcs[at])
        crossed = (level for level, other in zip(levels, arcs, strict=True) if min(other) < high and low < max(other))
        levels[at] = 1 + max(crossed, default=0)
    return levels


def _arc(start: float, end: float, base: float, rise: float) -> str:
    turn = min(18, abs(end - start) / 2) * (1 if end > start else -1)
    top = base - rise
    return (
        f"M{start:.0f} {base:.0f}Q{start:.0f} {top:.0f} {start + turn:.0f} {top:.0f}H{end - turn:.0f}"
        f"Q{end:.0f} {top:.0f} {end:.0f} {base:.0f}"
    )


def to_svg(text: str, attachments: Sequence[Attachment]) -> str:
    words, centres, x = list(re.finditer(r"\S+", take_marks(text)[0])), [], float(_MARGIN)
    for word in words:
        centres.append(x + len(word[0]) * _LETTER / 2)
        x += len(word[0]) * _LETTER + _SPACE

    def index(offset: int | None) -> int:
        return max(0, sum(word.start() <= (offset or 0) for word in words) - 1)

    def place(start: int | None, end: int | None) -> float:
        return (centres[index(start)] + centres[index((end or 1) - 1)]) / 2

    drawn = [attachment for attachment in attachments if attachment.head.text]
    chosen = [(place(a.preposition.start, a.preposition.end), place(a.head.start, a.head.end)) for a in drawn]
    rejected = [
        (at, place(c.start, c.end))
        for a, (at, _) in zip(drawn, chosen, strict=True)
        for c in a.candidates
        if c != a.head
    ]
    above, below = _levels(chosen), _levels(rejected)
    line = 34 + _LEVEL * max(above, default=0) + 14
    width, height = x - _SPACE + _MARGIN, line + 26 + 15 * max(below, default=0)
    colours = {index(attachment.preposition.start): at % len(_COLOURS) for at, attachment in enumerate(drawn)}

    def shapes() -> Iterator[str]:
        yield f'<rect class="paper" width="{width:.0f}" height="{height}" rx="10" fill="#fff"/>'
        for (start, end), level in zip(rejected, below, strict=True):
            path = _arc(start, end, line + 10, -15 * level)
            yield f'<path class="rejected" d="{path}" fill="none" stroke="{_DIM}" stroke-dasharray="3 4" opacity=".7"/>'
        for at, (attachment, (start, end), level) in enumerate(zip(drawn, chosen, above, strict=True)):
            tone, base = at % len(_COLOURS), line - 22
            dashes = ' stroke-dasharray="7 4"' * (attachment.rule == "tied")
            yield f'<g class="chosen tone{tone}" color="{_COLOURS[tone]}" fill="currentColor">'
            path = _arc(start, end, base, _LEVEL * level - 6)
            yield f'<path d="{path}" fill="none" stroke="currentColor" stroke-width="2"{dashes}/>'
            yield f'<path d="M{end - 5:.0f} {base - 6}h10l-5 9z"/>'
            yield (
                _text((start + end) / 2, base - _LEVEL * level, attachment.rule.replace("-", " "), 'font-size="12"')
                + "</g>"
            )
        for at, (word, centre) in enumerate(zip(words, centres, strict=True)):
            tone = colours.get(at, -1)
            look = (
                f'class="tone{tone}" color="{_COLOURS[tone]}" font-weight="700"'
                if tone >= 0
                else 'class="word" color="#1b2330"'
            )
            yield _text(centre, line, word[0], f'font-size="20" fill="currentColor" {look}')

    said = (
        "; ".join(f'"{attachment.phrase.text}" belongs to "{attachment.head.text}"' for attachment in drawn)
        or "no phrase to attach"
    )
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}"'
        f' viewBox="0 0 {width:.0f} {height}" role="img" font-family="system-ui, sans-serif">'
        f"<title>{escape(_NOT_XML.sub(' ', said))}</title>\n" + "\n".join(shapes()) + "\n</svg>\n"
    )
