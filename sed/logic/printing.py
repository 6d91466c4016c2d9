"""A form as a line of text, for `--explain`."""

from collections.abc import Iterable

from sed.logic import forms
from sed.world.paths import Path
from sed.world.terms import NOTHING, Literal, Term, local_name

_MAX_NAMED = 6


def path_text(path: Path) -> str:
    """Much as in SPARQL, with local names."""
    if path.shape == "step":
        return "^" * path.backwards + local_name(path.predicate)
    parts = [f"({path_text(part)})" if len(part.parts) > 1 else path_text(part) for part in path.parts]
    return parts[0] + "*" if path.shape == "repeated" else ("|" if path.shape == "either" else "/").join(parts)


def _terms(terms: Iterable[Term]) -> str:
    names = sorted(
        f'"{literal.text}"' if isinstance(literal, Literal) else local_name(literal) or literal for literal in terms
    )
    more = f", and {len(names) - _MAX_NAMED} more" if len(names) > _MAX_NAMED else ""
    return names[0] if len(names) == 1 else "{" + ", ".join(names[:_MAX_NAMED]) + more + "}"


def _value(value: object) -> str:
    return (
        f"{value:.10g}" if isinstance(value, float) else str(value).lower() if isinstance(value, bool) else str(value)
    )


def printed(form: forms.Form) -> str:
    if isinstance(form, forms.Act):
        return _act(form)
    match form:
        case forms.Kind(classes):
            return "|".join(map(local_name, classes)) or "thing"
        case forms.Named(terms):
            return _terms(terms)
        case forms.Subkinds(classes):
            return f"kinds({_terms(classes)})"
        case forms.Join(path, of):
            return f"{path_text(path)}({printed(of)})"
        case forms.Filter(base, test):
            return f"{printed(base)}[{printed(test)}]"
        case forms.Either(parts) | forms.AnyOf(parts) | forms.Junction(True, parts):
            return "(" + " or ".join(map(printed, parts)) + ")"
        case forms.AllOf(parts) | forms.Junction(False, parts):
            return " and ".join(map(printed, parts))
        case forms.Extreme(base, by, greatest, rank, count):
            which = f", first {count}" if count else f", rank {rank}" * (rank > 1)
            return f"{'greatest' if greatest else 'least'}({printed(base)}, by {printed(by)}{which})"
        case forms.Adjacent(among, to, _, after):
            return f"{'after' if after else 'before'}({printed(to)}, among {printed(among)})"
        case forms.Itself():
            return "itself"
        case forms.DatePart(path, field):
            return f"{field}({path_text(path)})"
        case forms.Only(path, to):
            return f"{path_text(path)}: only {printed(to)}"
        case forms.Spelt(path, match, text):
            return f'{path_text(path)} {match} "{text}"'
        case forms.Along(path):
            return path_text(path)
        case forms.Summary(operation, path, among, of):
            return f"{operation}({path_text(of) + ' of ' if of else ''}{path_text(path)}: {printed(among)})"
        case forms.Members(path, among, by, greatest):
            members = f"{path_text(path)}: {printed(among)}"
            return f"{'greatest' if greatest else 'least'}({members}, by {printed(by)})" if by else members
        case forms.Linked(path, to, relation):
            return f"{relation or path_text(path)}: {printed(to) if to else 'any'}"
        case forms.Valued(left, operator, right) | forms.Comparison(left, operator, right):
            return f"{printed(left)} {operator} {printed(right)}"
        case forms.Among(things):
            return f"among {printed(things)}"
        case forms.Not(inner) | forms.Denial(inner):
            return f"not({printed(inner)})"
        case forms.Constant(value):
            return _value(value)
        case forms.ValuesOf(measure, things):
            return f"{printed(measure)}({printed(things)})"
        case forms.Count(things):
            return f"count({printed(things)})"
        case forms.Aggregate(operation, measure, things):
            return f"{operation}({printed(measure)} of {printed(things)})"
        case forms.Arithmetic(operation, left, right):
            return f"{printed(left)} {operation} {printed(right)}"
        case forms.Combined(operation, first, second):
            return f"({printed(first)} {operation} {printed(second)})"
        case forms.InUnit(values, unit):
            return f"{printed(values)} in {unit}"
        case forms.Whereabouts(things):
            return f"where({printed(things)})"
        case forms.Profile(things):
            return f"describe({printed(things)})"
        case forms.ForEach(groups, columns):
            return f"for each {printed(groups)}: {', '.join(map(printed, columns))}" if columns else printed(groups)
        case forms.Sorted(table, by, descending):
            return f"sorted({printed(table)}, by {printed(by)}{', descending' * descending})"
        case forms.First(whole, count):
            return f"first({count}, {printed(whole)})"
        case forms.Figures(figures):
            return ", ".join(map(printed, figures))
        case forms.Some(things):
            return f"some({printed(things)})"
        case forms.Every(things, test):
            return f"all({printed(things)}, {printed(test)})"
        case forms.Undetermined():
            return "unknown"
        case forms.Assertion(truth):
            return f"assert({printed(truth)})"
        case forms.Occurrence(truth):
            return f"occur({printed(truth)})"
        case forms.Implication(conditions, conclusion, is_generic):
            said = " and ".join(map(printed, conditions))
            return f"{'usually' if is_generic else 'always'}({f'if {said} then ' * bool(said)}{printed(conclusion)})"
        case forms.Variable(name):
            return "?" + name
        case forms.Onset(truth):
            return f"onset({printed(truth)})"
        case forms.ThingsThen() | forms.ValuesThen() | forms.TruthThen():
            inner, moment, before = vars(form).values()
            return f"{printed(inner)} {'before' if before else 'at'} {printed(moment)}"
        case forms.Withdrawal(statement):
            return f"withdraw({printed(statement)})"
        case forms.Definition(noun, things):
            return f'define("{noun}", {printed(things)})'
        case forms.Situated(relation, to, backwards, operator, number):
            how_many = "all " if number is None else f"{operator} {number:g} " * ((operator, number) != (">=", 1))
            return f"{'^' * backwards}{relation}: {how_many}{printed(to)}"
        case forms.Qualified(adjective) | forms.Degree(adjective):
            return f'"{adjective}"'
        case forms.Deeds(act, theme, goal, between, commanded):
            details = [*(printed(things) for things in (theme, goal) if things), *map("moment {}".format, between)]
            return f"{'commanded' if commanded else 'done'}({', '.join([act, *details])})"
        case forms.Topic():
            return "that"
        case forms.Participants(role, events) | forms.Circumstance(role, events):
            return f"{role}({printed(events)})"
        case forms.DefinedMeaning(noun):
            return f'meaning("{noun}")'
    raise TypeError(form)


def _act(form: forms.Form) -> str:
    match form:
        case forms.Assignment(things, attribute, value, by, unit):
            subject = f"{attribute.reported} of {printed(things)}"
            if by is not None:
                return f"change({subject}, by {by:+g}{unit or ''})"
            return f"toggle({subject})" if value is None else f"set({subject}, {_value(value)}{unit or ''})"
        case forms.Relocation(things, relation, goal):
            return f"move({printed(things)}, {relation} {_terms([goal])})"
        case forms.Deed(""):
            return "nothing"
        case forms.Deed(verb, things):
            return f"{verb}({printed(things) if things != forms.Named(NOTHING) else ''})"
        case forms.Undoing():
            return "undo"
        case forms.InOrder(acts):
            return "; ".join(map(printed, acts)) or "nothing"
        case forms.Timed(act, start, end):
            return printed(act) + (f' at "{start.text}"' if start else "") + (f' undone "{end.text}"' if end else "")
        case forms.Conditional(condition, act):
            return f"if {printed(condition)} then {printed(act)}"
    raise TypeError(form)
