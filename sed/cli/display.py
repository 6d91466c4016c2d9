"""Results as text for a terminal."""

import re
import unicodedata
from collections.abc import Iterator, Sequence

import click

import sed

# Control characters and direction overrides in a sentence or a label must not reach the terminal.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069]")
_MAX_ENTITIES = 6
_MAX_MEANINGS = 12
_MAX_PROPERTIES = 40
_MAX_KINDS = 4
_CONTEXT = 60
_MAX_FACTS = 30
_COLOURS = {"ok": "green", "tied": "yellow", "failed": "red", "error": "red", "warning": "yellow"}


def safe(text: str) -> str:
    return _UNSAFE.sub(lambda match: " " if match[0].isspace() else "\ufffd", text)


def short(iri: str) -> str:
    return re.split(r"[#/:]", iri.rstrip("#/"))[-1] or iri


def _entities(entities: Sequence[str]) -> str:
    more = f" and {len(entities) - _MAX_ENTITIES} more" if len(entities) > _MAX_ENTITIES else ""
    return ", ".join(map(short, entities[:_MAX_ENTITIES])) + more


def _filler(filler: sed.Thing | sed.Frame | sed.Quality) -> str:
    if isinstance(filler, sed.Quality):
        amount = f"{filler.amount:g}" if filler.amount is not None else ""
        return " ".join(filter(None, ["not" * filler.negated, amount, filler.word.text]))
    if isinstance(filler, sed.Frame):
        return f"[{'not ' * (filler.polarity == 'negative')}{filler.verb}: {', '.join(map(_role, filler.roles))}]"
    if filler.sort == "gap":
        return "_"
    # "Everything" has its quantifier in it.
    is_within = filler.head.text.lower() in (filler.quantifier + each for each in ("thing", "one", "body"))
    unsaid = filler.sort != "noun" or is_within or (filler.quantifier == "a" and (filler.number or filler.plural))
    quantifier = "" if unsaid else filler.quantifier.replace("_", " ")
    number = str(filler.number or "") if filler.sort == "noun" else ""
    words = [quantifier, number, *map(_filler, filler.qualities), filler.head.text]
    inner = [f"({_role(role)})" for role in filler.roles]
    return " ".join(filter(None, [*words, *inner]))


def _role(role: sed.Role) -> str:
    relation = role.relation.replace("_", " ") if role.relation != role.role else ""
    comparison = _filler(role.comparison) if role.comparison else ""
    return " ".join(
        filter(
            None,
            [
                "not" * role.negated,
                role.role.replace("_", " ") * (not comparison or bool(relation)),
                comparison,
                relation or role.relation * bool(comparison),
                _filler(role.filler),
            ],
        )
    )


def _frame_lines(frame: sed.Frame) -> Iterator[str]:
    notes = [frame.mood, *(["negated"] if frame.polarity == "negative" else []), *filter(None, [frame.modal])]
    yield f"{click.style(safe(frame.verb), bold=True)} ({', '.join(notes)})"
    width = max((len(role.role) for role in frame.roles), default=0)
    for role in frame.roles:
        entities = frame.entities(role.role) if isinstance(role.filler, sed.Thing) else ()
        said = _role(role).replace(role.role.replace("_", " ") + " ", "", 1)
        found = click.style(safe(f"  = {_entities(entities)}"), fg="cyan") if entities else ""
        yield f"  {safe(role.role):{width}}  {safe(said)}{found}"


def _attachment_lines(attachment: sed.Attachment, explain: bool) -> Iterator[str]:
    # The checker is slow to import, and only a phrase with a tag needs it.
    phrase = sed.Checker.untagged(text) if "<" in (text := attachment.phrase.text) else text
    # "Lights off in the hall" has no word for its verb.
    head = attachment.head.text or "the command"
    line = safe(f'"{phrase}" -> {head} ({attachment.site})')
    yield f"{line}  {click.style(attachment.rule, dim=True)}"
    if explain:
        yield safe(f"    candidates: {', '.join(span.text for span in attachment.candidates)}")
        for step in attachment.steps:
            text = safe(f"  {'*' if step.decided else ' '} {step.name}: {step.finding or 'nothing found'}")
            yield click.style(text, bold=step.decided, dim=not step.finding)


def diagnostic_lines(text: str, diagnostic: sed.Diagnostic) -> Iterator[str]:
    span = diagnostic.span
    place = ""
    if span and span.start is not None:
        line, column = text.count("\n", 0, span.start) + 1, span.start - text.rfind("\n", 0, span.start)
        place = f" at {line}:{column}"
    label = click.style(diagnostic.severity, fg=_COLOURS[diagnostic.severity])
    yield f"{label} [{diagnostic.code}]{place}: {safe(diagnostic.message)}"
    if span and span.start is not None and span.text.strip() and diagnostic.severity == "error":
        first, length = max(0, span.start - _CONTEXT), min(len(span.text), _CONTEXT)
        yield f"    {safe(text[first : span.start + length + _CONTEXT // 3])}"
        yield f"    {' ' * (span.start - first)}{'^' * length}"
    if diagnostic.hint:
        yield f"  hint: {safe(diagnostic.hint)}"


def _cell(value: str | float | bool | None) -> str:
    if value is None or isinstance(value, bool):
        return {None: "?", True: "yes", False: "no"}[value]
    return f"{value:.10g}" if isinstance(value, float) else safe(str(value))


def _width(text: str) -> int:
    """In a terminal's columns."""
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def answer_lines(report: sed.Report) -> Iterator[str]:
    """A table, or a list too long for a sentence, is shown whole. Numbers are set to the right."""
    if not report.is_tabular:
        yield safe(report.text)
        return
    columns = []
    for heading, *values in zip(report.columns, *report.rows, strict=True):
        texts = [_cell(each) for each in (heading, *values)]
        width = max(map(_width, texts))
        is_numeric = not any(isinstance(value, str | bool) for value in values)
        padded = ((text, " " * (width - _width(text))) for text in texts)
        columns.append([space + text if is_numeric else text + space for text, space in padded])
    for at, row in enumerate(zip(*columns, strict=True)):
        line = "  ".join(row).rstrip()
        yield line if at else click.style(line, bold=True)


def effect_line(effect: sed.Effect) -> str:
    """ "set lamp1: brightness by -10% to 40%, in five minutes"."""
    unit = f" {effect.unit}" if effect.unit and effect.unit[0] not in "%°" else effect.unit or ""
    value = short(str(effect.value)) if effect.attribute == "location" else _cell(effect.value) + unit
    words = [f"{short(effect.entity)}: {effect.attribute}"]
    words += [f"by {effect.change:+.10g}{unit}"] if effect.change is not None else []
    words += [f"to {value}"] if effect.value is not None else []
    words += [f"in {short(effect.place)}"] if effect.place else []
    return safe("set " + " ".join(words) + (f", {effect.when.text}" if effect.when else ""))


def form_lines(result: sed.Interpretation) -> Iterator[str]:
    """The logical forms, and the facts behind the answer."""
    yield from (f"form: {safe(form)}" for form in result.forms)
    if facts := result.grounds(_MAX_FACTS + 1):
        yield "facts:"
        yield from (safe(f"  {fact.name} | {fact.relation} | {fact.value}") for fact in facts[:_MAX_FACTS])
        yield from ["  and more"] * (len(facts) > _MAX_FACTS)


def rival_lines(result: sed.Interpretation) -> Iterator[str]:
    """The readings that the ranker weighed, each with the features that told."""
    yield from ["rivals:"] * bool(result.rivals)
    for rival in result.rivals:
        yield safe(f"  {rival.probability:4.0%}  {rival.paraphrase}{'  (compiled)' * rival.is_compiled}")
        yield safe(f"        {rival.form}")
        told = ", ".join(f"{name} {weight:+.1f}" for name, weight in zip(rival.features, rival.weights, strict=True))
        yield from [click.style(safe(f"        {told}"), dim=True)] * bool(told)


def show_question(question: sed.Question, *, to_stderr: bool = False) -> None:
    click.secho(safe(question.text), bold=True, err=to_stderr)
    for number, option in enumerate(question.options, 1):
        click.echo(f"  {number}) {safe(option)}", err=to_stderr)


def lines(result: sed.Interpretation, *, explain: bool, meaning: bool = True) -> list[str]:
    note = " (what follows is only the best guess)" if result.status == "tied" else ""
    if (
        result.status == "ok"
        and not result.effects
        and any(diagnostic.code == "not-understood" for diagnostic in result.diagnostics)
    ):
        note = " (but some words were not understood, so there are no effects)"
    shown = [click.style(result.status, fg=_COLOURS[result.status], bold=True) + note]
    if explain and meaning:
        shown.append(f"parser: {result.parser}" + (f", {result.readings} readings" if result.readings else ""))
    shown += [line for frame in result.meaning if meaning for line in _frame_lines(frame)]
    placed = [*result.attachments, *(result.decisions if explain else ())]
    shown += [line for attachment in placed for line in _attachment_lines(attachment, explain)]
    if explain:
        shown += [
            safe(f'"{referent.phrase.text}" = {_entities(referent.entities) or "unknown"}')
            for referent in result.referents
        ]
        shown += [*form_lines(result), *rival_lines(result)]
    shown += [click.style(effect_line(effect), fg="green") for effect in result.effects]
    if report := result.report():
        shown += answer_lines(report) if report.is_tabular else [f"answer: {safe(report.text)}"]
    shown += [safe(f"move {short(move.entity)} to {move.to}") for move in result.moves or ()]
    shown += [line for diagnostic in result.diagnostics for line in diagnostic_lines(result.text, diagnostic)]
    return shown


def show(result: sed.Interpretation, *, explain: bool, meaning: bool = True) -> None:
    click.echo("\n".join(lines(result, explain=explain, meaning=meaning)))
    if result.question:
        show_question(result.question)


def _section(title: str, entries: Sequence[Sequence[str]], in_full: bool, most: int = _MAX_MEANINGS) -> Iterator[str]:
    yield ""
    yield click.style(f"{title}: {len(entries) or 'none'}", bold=True)
    yield from (f"  {line}" for entry in (entries if in_full else entries[:most]) for line in entry)
    if len(entries) > most and not in_full:
        yield click.style(f"  and {len(entries) - most:,} more: --all lists them", dim=True)


def _meanings(title: str, meanings: Sequence[sed.Meaning], in_full: bool) -> Iterator[str]:
    width = max((len(meaning.words) for meaning in (meanings if in_full else meanings[:_MAX_MEANINGS])), default=0)
    entries = []
    for meaning in meanings:
        count = "" if title == "names" else f" ({meaning.count:,})"
        note = f", {meaning.note}" if meaning.note and title != "unmapped" else ""
        advice = [click.style(safe(f"    {meaning.note}"), dim=True)] * (title == "unmapped")
        entries.append([safe(f"{meaning.words:{width}}  {_entities(meaning.terms)}{count}{note}"), *advice])
    return _section(title, entries, in_full)


def _kinds(kinds: Sequence[str], in_full: bool) -> str:
    shown = kinds if in_full else kinds[:_MAX_KINDS]
    return "|".join(map(short, shown)) + f"|{len(kinds) - len(shown)} more" * (len(shown) < len(kinds))


def _readings(usages: Sequence[sed.Usage], in_full: bool) -> Iterator[str]:
    """Each property, with a line for each part of speech and signature."""
    grouped: dict[str, dict[tuple[str, str], dict[str, list[str]]]] = {}
    for usage in usages:
        signature = f"{_kinds(usage.subjects, in_full)} -> {_kinds(usage.objects, in_full)}"
        by_note = grouped.setdefault(usage.property, {}).setdefault((usage.part, signature), {})
        by_note.setdefault(usage.note, []).append(usage.words)
    entries = []
    for prop, own in grouped.items():
        entries.append([safe(short(prop))])
        for (part, signature), by_note in own.items():
            said = "; ".join(f"{note}: " * bool(note) + ", ".join(words) for note, words in by_note.items())
            entries[-1].append(safe(f"  {part:11}  {said}  [{signature}]"))
    return _section("properties in questions", entries, in_full, _MAX_PROPERTIES)


def _settable(attributes: Sequence[sed.Settable], in_full: bool) -> Iterator[str]:
    grouped: dict[str, list[str]] = {}
    for settable in attributes:
        kept = f", kept in {_entities(settable.properties)}" if settable.properties else ""
        line = safe(f"  {settable.attribute}: {settable.values} ({settable.count:,}){kept}")
        grouped.setdefault(settable.kind, [safe(settable.kind)]).append(line)
    return _section("what can be set", list(grouped.values()), in_full)


def inspection(found: sed.Inspection, in_full: bool) -> Iterator[str]:
    yield f"{found.facts:,} facts about {found.things:,} things, in {'a closed' if found.closed else 'an open'} world"
    for title in ("nouns", "names", "adjectives", "prepositions", "verbs"):
        yield from _meanings(title, getattr(found, title), in_full or title == "prepositions")
    yield from _readings(found.readings, in_full)
    yield from _settable(found.settable, in_full)
    yield from _meanings("unmapped", found.unmapped, in_full=True)


def _show_aside(severity: str, code: str, message: str, hint: str) -> None:
    click.echo(f"{click.style(severity, fg=_COLOURS[severity])} [{code}]: {safe(message)}", err=True)
    if hint:
        click.echo(f"  hint: {safe(hint)}", err=True)


def show_notice(notice: sed.Diagnostic) -> None:
    _show_aside(notice.severity, notice.code, notice.message, notice.hint)


def show_error(error: sed.SedError) -> None:
    _show_aside("error", error.code, str(error), error.hint)
