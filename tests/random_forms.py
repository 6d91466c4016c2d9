"""Small random worlds, and random forms of every kind to ask of them."""

import random

from support import PREFIXES

from sed.logic import forms
from sed.logic.solving import solve
from sed.logic.stores import evaluator_for
from sed.scenario import context_of, language_of
from sed.world.paths import NO_PATH, chain, either, inverse
from sed.world.terms import Literal

THINGS = [f"o{number}" for number in range(8)]
CLASSES = ["Gadget", "Widget", "Sprocket"]
LINKS = ["in", "on", "p", "q"]
VALUES = {
    "width": ["1", "2", "3", "2.5", "-4", "10", "3e0", '"7"', '" 2 "', '"1.1"^^xsd:float'],
    "made": ['"2019-12-31"^^xsd:date', '"2020-01-02"^^xsd:date', '"2020-03-01T10:00:00Z"^^xsd:dateTime', '"2021-05"'],
    "colour": ['"red"', '"green"', '"blue"@en'],
    "note": [
        "2",
        "2020",
        '"007"',
        '"red"',
        '"2020-01-02"',
        '"2018-06-07"^^xsd:date',
        "true",
        '"1999"^^xsd:gYear',
        ":o1",
    ],
}
AXIOMS = [
    ":Widget rdfs:subClassOf :Gadget .",
    ":Sprocket owl:equivalentClass :Widget .",
    ":Sprocket rdfs:subClassOf :Gadget .",
    ":p rdfs:subPropertyOf :in .",
    ":q owl:inverseOf :on .",
    ":p a owl:TransitiveProperty .",
    ":q a owl:SymmetricProperty .",
    ":q rdfs:range :Sprocket .",
    ":width rdfs:domain :Widget .",
    ":Gadget :colour 'red' .",
    ":Widget a owl:Class ; :width 3 .",
    "[] sed:closed true .",
    "[] sed:closed true .",
]


def iri(name):
    return "urn:t:" + name


def random_world(seed):
    chance = random.Random(seed)
    lines = [PREFIXES, "@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .", *chance.sample(AXIOMS, 4)]
    for thing in THINGS:
        lines += [f":{thing} a :{each} ." for each in chance.sample(CLASSES, chance.choice([0, 1, 1, 1, 2]))]
        lines += [f":{thing} :{chance.choice(LINKS)} :{chance.choice(THINGS)} ." for _ in range(chance.randrange(4))]
        for name, values in VALUES.items():
            lines += [f":{thing} :{name} {each} ." for each in chance.sample(values, chance.choice([0, 1, 1, 1, 2]))]
    return "\n".join(lines)


class RandomForms:
    def __init__(self, world, seed):
        self.world = world
        self.chance = random.Random(seed)

    def one(self, *makers):
        return self.chance.choice(makers)()

    def pick(self, *options):
        return self.chance.choice(options)

    def link(self):
        def single():
            path = self.world.schema.path(iri(self.pick(*LINKS)))
            return self.pick(path, inverse(path))

        related = self.world.relations.path(self.pick("in", "on", "with"))
        pairs = (lambda: chain(single(), single()), lambda: either([single(), single()]))
        return (
            self.one(single, single, single, single, lambda: related, *pairs)
            if self.chance.random() > 0.02
            else NO_PATH
        )

    def attribute(self):
        path = self.world.schema.path(iri(self.pick("width", "width", "width", "made", "note", "note", "colour")))
        return chain(self.link(), path) if self.chance.random() < 0.1 else path

    def kind(self):
        return forms.Kind(tuple(map(iri, self.chance.sample(CLASSES, self.pick(0, 1, 1, 1, 2)))))

    def things(self, depth):
        if depth <= 0:
            named = forms.Named(frozenset(map(iri, self.chance.sample(THINGS, self.pick(1, 1, 3, 5)))))
            return self.pick(self.kind(), self.kind(), named)
        rank, count = self.pick((1, None), (1, None), (2, None), (1, 2), (1, 3))
        return self.one(
            lambda: self.things(0),
            lambda: forms.Join(self.link(), self.things(depth - 1)),
            lambda: forms.Filter(self.things(depth - 2), self.test(depth - 1)),
            lambda: forms.Filter(self.things(depth - 2), self.test(depth - 1)),
            lambda: forms.Either((self.things(depth - 1), self.things(0))),
            lambda: forms.Extreme(self.things(depth - 1), self.measure(depth - 1), self.pick(True, False), rank, count),
            lambda: forms.Adjacent(self.things(0), self.things(0), self.attribute(), self.pick(True, False)),
        )

    def measure(self, depth):
        operation = self.pick(*forms.Aggregation)
        return self.one(
            lambda: forms.Along(self.attribute()),
            lambda: forms.Along(self.attribute()),
            lambda: forms.Summary(forms.Aggregation.COUNT, self.link(), self.things(depth - 1)),
            lambda: forms.Summary(operation, self.link(), self.things(depth - 1), self.attribute()),
            self.worked_out,
        )

    def worked_out(self):
        sides = (forms.Along(self.attribute()) for _ in "ab")
        dates = self.world.schema.path(iri(self.pick("made", "note")))
        return self.pick(
            forms.DatePart(dates, self.pick(*forms.DateField)), forms.Combined(self.pick(*forms.Operation), *sides)
        )

    def table(self):
        values = forms.Join(self.attribute(), self.things(0))
        by_value = forms.per_value(forms.Aggregation.COUNT, values.path, values.of)
        whole, by = self.pick(
            (forms.ForEach(self.things(1), (self.column(),)), self.measure(0)),
            (forms.ForEach(self.things(0), (self.column(), self.column())), forms.Along(self.attribute())),
            (forms.ForEach(self.things(1), ()), forms.Along(self.attribute())),
            (forms.ForEach(values, (by_value,)), self.pick(by_value, forms.Itself())),
        )
        ordered = forms.Sorted(whole, by, self.pick(True, False))
        figures = forms.Figures((self.values(0), self.values(0)))
        return self.pick(
            whole if whole.columns else ordered, ordered, forms.First(ordered, self.pick(1, 2, 3)), figures
        )

    def column(self):
        by = self.pick(None, forms.Along(self.attribute()), self.measure(0))
        return self.pick(self.measure(1), forms.Members(self.link(), self.things(1), by, self.pick(True, False)))

    def test(self, depth):
        colours = forms.Named(frozenset([Literal("red")]))
        simple = (
            lambda: forms.Linked(self.link(), self.pick(None, self.things(depth), self.things(depth))),
            lambda: forms.Linked(self.world.schema.path(iri("colour")), colours),
            lambda: forms.Valued(self.measure(depth), self.pick(*forms.Comparator), self.standard(depth)),
            lambda: forms.Among(self.things(depth)),
            lambda: forms.Only(self.link(), self.things(0), self.pick(None, self.kind())),
            lambda: forms.Spelt(self.attribute(), self.pick(*forms.TextMatch), self.pick("RE", "ed", "u", "2020-0")),
            lambda: forms.Not(self.test(depth - 1)),
        )
        joined = (lambda: self.pick(forms.AllOf, forms.AnyOf)((self.test(depth - 1), self.test(depth - 1))),) * 3
        return self.one(*simple, *joined[: max(depth, 0) * 3])

    def standard(self, depth):
        constant = forms.Constant(self.pick(0, 1, 1.1, 2, 2.5, 3, 2020, "2020", "2020-01", "2020-01-02"))
        return self.pick(constant, constant, self.values(depth - 1))

    def values(self, depth):
        operation = self.pick(*forms.Aggregation)
        return self.one(
            lambda: forms.ValuesOf(self.measure(depth), self.things(depth)),
            lambda: forms.Count(self.things(depth + 1)),
            lambda: forms.Aggregate(operation, self.measure(depth), self.things(depth)),
        )

    def truth(self, depth):
        simple = (
            lambda: forms.Some(self.things(2)),
            lambda: forms.Some(forms.Filter(self.things(0), self.test(1))),
            lambda: forms.Every(self.things(0), self.test(1)),
            lambda: forms.Comparison(self.values(0), self.pick(*forms.Comparator), self.standard(1)),
        )
        joined = (
            lambda: forms.Denial(self.truth(0)),
            lambda: forms.Junction(self.pick(True, False), (self.truth(0), forms.Undetermined())),
            lambda: forms.Junction(self.pick(True, False), (self.truth(0), self.truth(0))),
        )
        return self.one(*simple, *joined * depth)

    def question(self):
        usual = (lambda: self.things(2), lambda: self.values(1), lambda: self.truth(1))
        units = self.pick(("g", "kg", 1000), ("°F", "°C", 1.8, 32), ("m", "kg", None), ("m", ""))
        return self.one(
            *usual * 4,
            *[self.table] * 4,
            lambda: forms.commonest(self.attribute(), self.things(0)),
            lambda: forms.percentage(self.things(0), self.test(0)),
            lambda: forms.Join(self.attribute(), self.things(1)),
            lambda: forms.Subkinds((iri(self.pick(*CLASSES)),)),
            lambda: forms.Arithmetic(self.pick(*forms.Operation), self.values(0), self.standard(0)),
            lambda: forms.Profile(self.things(1)),
            lambda: forms.Whereabouts(self.things(1), self.link()),
            lambda: forms.InUnit(forms.ValuesOf(forms.Along(self.attribute()), self.things(0)), *units),
        )


def found_in(scenario, form):
    world = context_of(scenario).world
    return solve(form, evaluator_for(world, None), world, language_of(scenario).lexicon).found


def asked_of(scenario, seed, count):
    """Random questions, each with its value on the index."""
    maker = RandomForms(context_of(scenario).world, seed)
    return [(form, found_in(scenario, form)) for form in (maker.question() for _ in range(count))]


def comparable(found):
    """Without the order of rows, or the last digits of a sum, which depend on the order of adding."""

    def cell(value):
        if isinstance(value, tuple):
            return tuple(map(cell, value))
        return str(value) if isinstance(value, bool) else round(value, 5) if isinstance(value, float) else value

    return set(map(cell, found)) if isinstance(found, tuple) else found
