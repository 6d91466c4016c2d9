// Any world as a picture: what is in a thing is drawn inside it, and what is on it stands on top.
import { html } from "./dom.js";
import { rounded } from "./figures.js";

const FEW = 8;
const POSITION = /^urn:sed:[xyz]$/;

// `changes` are the effects that have just been carried out, each with its value in `words`.
export function drawThings(view, lit, changes) {
  const labels = new Map(view.items.map((item) => [item.entity, item.label]));
  const drawn = new Set();

  function draw(item) {
    if (drawn.has(item.entity)) return null;
    drawn.add(item.entity);
    const held = (relation) =>
      view.items.filter((each) => each.holder === item.entity && each.relation === relation).map(draw).filter(Boolean);
    const [inside, upon] = [held("in"), held("on")];
    const holds = (fact) => view.items.some((each) => each.entity === fact.object && each.holder === item.entity);
    const links = view.facts.filter(
      (fact) => fact.subject === item.entity && labels.has(fact.object) && fact.object !== item.holder && !holds(fact),
    );
    const plain = (words) => words.toLowerCase().replace(/[^\p{L}]/gu, "");
    // Where it is drawn says what holds it.
    const adjectives = item.adjectives.filter((each) => plain(each) !== plain(labels.get(item.holder) ?? ""));
    const about = [...adjectives, plain(item.label).includes(plain(item.noun)) ? "" : item.noun].filter(Boolean).join(", ");
    const own = changes.filter((each) => each.entity === item.entity);
    // Words and truths are among the adjectives already.
    const figures = view.facts.filter(
      (fact) => fact.subject === item.entity && !fact.object && /^[-+.]?\d/.test(fact.value) && !fact.predicate.match(POSITION),
    ).filter((fact) => !own.some((each) => each.property === fact.predicate || each.attribute === fact.relation));
    const looks = ["thing", inside.length && "holds", upon.length && "bears", lit.has(item.entity) && "lit"];
    return html(
      "div",
      { class: "stack" },
      upon.length && html("div", { class: "row", role: "group", "aria-label": `on ${item.label}` }, upon),
      html(
        "div",
        { class: looks.filter(Boolean).join(" "), title: item.entity },
        inside.length && html("div", { class: "row", role: "group", "aria-label": `in ${item.label}` }, inside),
        html("b", {}, item.label),
        about && html("small", {}, about),
        links.slice(0, 3).map((fact) => html("small", {}, `${fact.relation} → ${fact.value}`)),
        figures.slice(0, 3).map((fact) => html("small", {}, `${fact.relation} ${/^-?\d+\.\d+$/.test(fact.value) ? rounded(Number(fact.value)) : fact.value}`)),
        own.map((each) => html("small", { class: "changed" }, `${each.attribute.replaceAll("_", " ")} → ${each.words}`)),
      ),
    );
  }

  // The second pass draws whatever is only in a circle of holders.
  const shown = [...view.items.filter((item) => !item.holder).map(draw), ...view.items.map(draw)].filter(Boolean);
  // In a world of any size, what the sentence is about comes first.
  if (view.items.length > FEW) shown.sort((a, b) => !a.querySelector(".lit") - !b.querySelector(".lit"));
  return shown.length ? shown : html("p", { class: "aside" }, "There are no things in this world yet. Tell it of one.");
}
