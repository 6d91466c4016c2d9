// What a sentence comes to: a command's effects, a statement's facts, or a question's answer.
import { html } from "./dom.js";
import { charts, rounded, withRoundedFigures } from "./figures.js";

const said = (value) => (typeof value === "boolean" ? (value ? "yes" : "no") : String(value ?? "?"));

function table(id, columns, rows) {
  const isNumeric = columns.map((_, at) => rows.every((row) => typeof (row[at] ?? 0) === "number"));
  // A whole number may be a year or an id, and is left as it is.
  const shown = (value) => (typeof value === "number" && !Number.isInteger(value) ? html("span", { title: value }, rounded(value)) : said(value));
  const cells = (tag, row) => row.map((value, at) => html(tag, isNumeric[at] ? { class: "number" } : {}, shown(value)));
  const body = rows.map((row) => html("tr", {}, cells("td", row)));
  const head = html("thead", {}, html("tr", {}, cells("th", columns)));
  return html("div", { class: "scroller", tabindex: "0" }, html("table", { id }, head, html("tbody", {}, body)));
}

// "40%", or "+10% (50%)" for a change.
export function setting(effect, label) {
  const unit = /^[^%°]/u.test(effect.unit ?? "") ? ` ${effect.unit}` : (effect.unit ?? "");
  const value = effect.attribute === "location" ? label(effect.value) : said(effect.value) + unit;
  const change = `${effect.change > 0 ? "+" : ""}${effect.change}${unit}`;
  const amount = effect.change === null ? value : effect.value === null ? change : `${change} (${value})`;
  return effect.place ? `${amount} in ${label(effect.place)}` : amount;
}

export const isDone = (result) => result?.status === "ok" && result.declined === false;

function answer({ report, rows_omitted: omitted }, csv) {
  const download = html("a", { id: "csv", href: csv, download: "answer.csv" }, "Save as CSV");
  if (!report.is_tabular) {
    return [html("p", { id: "answer" }, withRoundedFigures(report.text, report)), report.rows.length > 1 && html("p", { class: "aside" }, download)];
  }
  const drawn = charts(report.columns, report.rows, report.rows.length + omitted);
  return [
    html("div", { class: "answers" }, table("answer", report.columns, report.rows), drawn),
    html("p", { class: "aside" }, omitted && `And ${omitted.toLocaleString("en")} more rows, which the file has too. `, download),
  ];
}

const MAX_TOLD = 50;

// `csv` is the address of the whole answer.
export function outcome(result, label, csv) {
  const { effects, report } = result;
  const rows = effects.map((each) => [label(each.entity), each.attribute.replaceAll("_", " "), setting(each, label), each.when?.text ?? "now"]);
  const width = effects.some((each) => each.when) ? 4 : 3;
  const columns = ["thing", "attribute", isDone(result) ? "set to" : "would be set to", "when"].slice(0, width);
  const told = ["told", "withdrawn"].flatMap((change) => result[change].map((fact) => [fact.name, fact.relation, fact.value, change]));
  return [
    effects.length && table("effects", columns, rows.map((row) => row.slice(0, width))),
    told.length && table("told", ["thing", "relation", "value", "change"], told.slice(0, MAX_TOLD)),
    report && answer(result, csv),
  ];
}

export function workings(result) {
  const facts = result.grounds.map((fact) => html("li", {}, html("span", {}, fact.name, " ", html("i", {}, fact.relation), " ", fact.value)));
  const told = (rival) => rival.features.map((name, at) => `${name} ${rival.weights[at] > 0 ? "+" : ""}${rival.weights[at]}`).join(", ");
  const rivals = result.rivals.map((rival) => html("li", { title: told(rival) }, `${Math.round(100 * rival.probability)}% ${rival.paraphrase}`));
  return [
    result.paraphrase && html("div", { id: "paraphrase" }, html("h4", {}, "Understood as"), html("p", {}, result.paraphrase)),
    rivals.length && html("div", { id: "rivals" }, html("h4", {}, "Readings that were weighed"), html("ol", {}, rivals)),
    facts.length && html("div", { id: "grounds" }, html("h4", {}, "Facts behind the answer"), html("ol", {}, facts)),
  ];
}

// What to call an entity, as the picture of the world does.
export function labeller(view) {
  const labels = new Map(view.items.map((item) => [item.entity, view.solids.length ? [...item.adjectives, item.noun].join(" ") : item.label]));
  return (entity) => labels.get(entity) ?? entity.split(/[#/:]/).pop();
}
