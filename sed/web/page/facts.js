// The world's facts, to add to and take from.
import { byId, fill, html } from "./dom.js";

const EXAMPLE = "urn:sed:example:";
export const TOUR_SCENARIO = "box-on-table";
const IN_A_BOX = `<${EXAMPLE}block1> <${EXAMPLE}in> <${EXAMPLE}box2> .`;
const ON_THE_TABLE = `<${EXAMPLE}box1> <${EXAMPLE}on> <${EXAMPLE}table> .`;
const TOUR = [
  ["A box is on the table", [ON_THE_TABLE]],
  ["The block is in a box", [IN_A_BOX]],
  ["Both are so", [IN_A_BOX, ON_THE_TABLE]],
];
const RELATIONS = ["in", "on", "near"].map((name) => [name, `urn:sed:${name}`]);

function choices(id, pairs) {
  const chosen = byId(id).value;
  fill(id, pairs.map(([words, value]) => html("option", value === chosen ? { value, selected: "" } : { value }, words)));
}

// `change` is called with Turtle to add or to remove, and the same in words.
export function showFacts(view, isTour, change) {
  const labels = new Map(view.items.map((item) => [item.entity, item.label]));
  const named = view.items.filter((item) => !item.entity.startsWith("_:"));
  const relations = new Map([...RELATIONS, ...view.facts.map((fact) => [fact.relation, fact.predicate])]);
  choices("subject", named.map((item) => [item.label, item.entity]));
  choices("relation", [...relations]);
  const values = new Map([
    ...view.facts.filter((fact) => fact.object).map((fact) => [fact.value, fact.object]),
    ...named.map((item) => [item.label, item.entity]),
  ]);
  fill("values", [...values.keys()].map((value) => html("option", { value })));
  byId("add").onsubmit = (event) => {
    event.preventDefault();
    const [subject, relation, typed] = [byId("subject"), byId("relation"), byId("value").value.trim()];
    const isPlain = /^(true|false|-?\d+(\.\d+)?)$/.test(typed);
    const value = values.has(typed) ? `<${values.get(typed)}>` : isPlain ? typed : JSON.stringify(typed);
    const words = `${labels.get(subject.value)} ${relation.selectedOptions[0].text} ${typed}`;
    byId("value").value = "";
    if (subject.value) change({ add: `<${subject.value}> <${relation.value}> ${value} .` }, `Added: ${words}`);
  };
  fill("facts", view.facts.map((fact) => {
    const words = `${labels.get(fact.subject)} ${fact.relation} ${fact.value}`;
    const remove = () => {
      byId("editor").firstElementChild.focus();
      change({ remove: fact.turtle }, `Removed: ${words}`);
    };
    const button = html("button", { "aria-label": `Remove ${words}`, click: remove }, "×");
    return html("li", {}, labels.get(fact.subject), " ", html("i", {}, fact.relation), " ", fact.value, button);
  }));
  byId("tour").hidden = !isTour;
  const stated = [IN_A_BOX, ON_THE_TABLE].filter((turtle) => view.facts.some((fact) => fact.turtle === turtle));
  TOUR.forEach(([words, wanted], at) => {
    // The buttons are kept, so that the keyboard's focus stays on one.
    const button = byId("switches").children[at] ?? byId("switches").appendChild(html("button", {}, words));
    const add = wanted.filter((each) => !stated.includes(each)).join("\n");
    const remove = stated.filter((each) => !wanted.includes(each)).join("\n");
    button.setAttribute("aria-pressed", !add && !remove);
    button.onclick = () => (add || remove) && change({ add, remove }, `Now: ${words.toLowerCase()}`);
  });
}
