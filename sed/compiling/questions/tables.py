"""Forms over several things at once: a total, and a table with a row for each."""

from sed.compiling.phrases.readings import FormReading
from sed.logic import forms
from sed.logic.forms import Aggregation
from sed.world.paths import inverse


def as_total(reading: FormReading) -> FormReading:
    form = reading.form
    if not (
        isinstance(form, forms.ValuesOf)
        and isinstance(form.things, forms.Filter)
        and isinstance(form.things.base, forms.Join)
    ):
        return reading
    phrases = tuple(
        (thing, things, is_one and things != form.things) for thing, things, is_one in reading.account.phrases
    )
    return FormReading(
        forms.Aggregate(Aggregation.SUM, form.measure, form.things), reading.account._replace(phrases=phrases)
    )


def as_table(form: forms.Form) -> forms.ForEach | None:
    if isinstance(form, forms.ValuesOf):
        return forms.ForEach(form.things, (form.measure,))
    return form if isinstance(form, forms.ForEach) else None


def tabled(form: forms.Form, groups: forms.ThingsForm | None) -> forms.Form:
    """Turn "the number of cities in each state" into a table with a row for each state."""
    if groups is None or isinstance(form, forms.TruthForm):
        return form
    if isinstance(form, forms.ValuesOf) and form.things == groups:
        return forms.ForEach(groups, (form.measure,))
    if isinstance(form, forms.Join) and form.of == groups:
        return forms.ForEach(groups, (forms.Along(form.path),))
    if isinstance(form, forms.Whereabouts) and form.things == groups:
        return forms.ForEach(groups, (forms.Along(form.path),))
    things = form if isinstance(form, forms.ThingsForm) else getattr(form, "things", None)
    extreme = things if isinstance(things, forms.Extreme) and things is form else None
    things = extreme.base if extreme else things
    tests = forms.conditions_in(things.test) if isinstance(things, forms.Filter) else ()
    link = next((each for each in tests if isinstance(each, forms.Linked) and each.to == groups), None)
    if link is None or not isinstance(things, forms.Filter):
        if isinstance(things, forms.Join) and things.of == groups and isinstance(form, forms.Count):
            return forms.ForEach(
                groups, (forms.Summary(Aggregation.COUNT, things.path, forms.Join(things.path, groups)),)
            )
        return form
    path, among = inverse(link.path), forms.filtered(things.base, *(each for each in tests if each is not link))
    column: forms.Measure
    if isinstance(form, forms.Count):
        column = forms.Summary(Aggregation.COUNT, path, among)
    elif isinstance(form, forms.Aggregate) and isinstance(form.measure, forms.Along):
        column = forms.Summary(form.operation, path, among, form.measure.path)
    elif isinstance(form, forms.ThingsForm):
        column = forms.Members(path, among, extreme.by, extreme.greatest) if extreme else forms.Members(path, among)
    else:
        return form
    return forms.ForEach(groups, (column,))
