// The tables of a world that has just been opened, with their columns as they were understood.
import { byId, fill, html } from "./dom.js";

const SORTS = { name: "the row's name", id: "the row's id", kind: "the row's kind", truth: "yes or no", link: "a thing", time: "time of day" };
// Of more tables than this, each is folded up until it is wanted.
const FEW = 3;

function row({ header, name, sort, unit, examples }) {
  const isRenamed = name !== header && !header.startsWith(`${name} (`);
  const cells = [
    [header || "(no header)", isRenamed && html("small", {}, ` as "${name}"`)],
    (SORTS[sort] ?? sort) + (unit ? ` (${unit})` : ""),
    examples.map((each) => (each.length > 40 ? `${each.slice(0, 39)}…` : each)).join(" · "),
  ];
  return html("tr", {}, cells.map((each) => html("td", {}, each)));
}

export function showTables(tables) {
  byId("tables").hidden = !tables.length;
  fill("tables", tables.map(({ place, kind, rows, columns }) => {
    const name = place.split(/[/\\](?![^[]*\]$)/).pop().replace(/^\[(.*)\]$/, "$1");
    const title = `${name}: ${rows.toLocaleString("en")} ${rows === 1 ? "row" : "rows"}${kind ? ` (${kind})` : ""}`;
    const head = html("thead", {}, html("tr", {}, ["column", "read as", "for example"].map((each) => html("th", {}, each))));
    const table = html("div", { class: "scroller", tabindex: "0" }, html("table", {}, head, html("tbody", {}, columns.map(row))));
    return html("details", tables.length > FEW ? {} : { open: "" }, html("summary", {}, title), table);
  }));
}
