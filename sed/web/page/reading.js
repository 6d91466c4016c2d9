// One sentence's reading: its arcs, what it comes to, any question, and the cascade behind each attachment.
import { byId, fill, html } from "./dom.js";
import { labeller, outcome, workings } from "./outcome.js";

const STATUS = { ok: "understood", tied: "tied: a best guess", failed: "not understood" };
const MAX_NAMED = 4;

function role(each, label) {
  const { filler } = each;
  const things = filler.entities ?? [];
  const more = things.length > MAX_NAMED ? ` and ${things.length - MAX_NAMED} more` : "";
  const head = (filler.head ?? filler.word)?.text ?? filler.verb;
  const words = filler.sort === "noun" && filler.number !== null ? `${filler.number} ${head}` : head;
  const value = things.length ? html("mark", {}, things.slice(0, MAX_NAMED).map(label).join(", ") + more) : words;
  return [html("span", { class: "role" }, each.role), ` ${each.relation.replaceAll("_", " ")} `, value];
}

function cascade(each, at) {
  // Steps in a row that found nothing share a line.
  const steps = [];
  for (const step of each.steps) {
    const name = step.name.replaceAll("-", " ");
    if (step.finding) {
      steps.push(html("li", { class: step.decided ? "decided" : "" }, html(step.decided ? "b" : "div", {}, name), html("span", {}, step.finding)));
    } else if (steps.at(-1)?.className === "silent") {
      steps.at(-1).append(`, ${name}`);
    } else {
      steps.push(html("li", { class: "silent" }, `nothing from: ${name}`));
    }
  }
  const title = html("h3", {}, html("span", { class: `tone${at % 4}` }, each.phrase.text), ` → ${each.head.text || "the command"}`);
  return html("div", {}, title, html("ol", {}, steps));
}

// `answer` is called with an option's number and its words. `csv` is the address of the whole answer.
export function showReading(result, answer, csv) {
  const isPartial = result?.status === "ok" && result.diagnostics.some((each) => each.code === "not-understood");
  byId("status").className = isPartial ? "warning" : (result?.status ?? "");
  fill("status", isPartial ? "not all understood" : STATUS[result?.status]);
  if (!result) {
    fill("arcs");
    fill("meaning", html("p", { class: "aside" }, "Say something, and its reading is drawn here."));
    fill("cascades", html("p", { class: "aside" }, "Each phrase goes down a list of tests, and the first that tells its sites apart decides."));
    return;
  }
  const label = labeller(result.view);
  const arcs = new DOMParser().parseFromString(result.svg, "image/svg+xml").documentElement;
  arcs.classList.toggle("short", arcs.getAttribute("width") < 800);
  fill("arcs", arcs);
  const { question } = result;
  fill(
    "meaning",
    result.meaning.map((frame) =>
      html("p", {}, html("b", {}, frame.polarity === "negative" ? "not " : "", frame.verb), frame.roles.map((each) => role(each, label))),
    ),
    outcome(result, label, csv),
    result.diagnostics.map((each) => html("p", { class: `aside ${each.severity}` }, each.message)),
    question && [
      html("p", {}, html("b", {}, question.text)),
      html("div", { class: "options" }, question.options.map((text, at) => html("button", { click: () => answer(at + 1, text) }, text))),
    ],
  );
  // Those that have an arc come first, so that each has its arc's colour.
  const hasArc = (each) => each.candidates.length > 1;
  const decisions = [...result.attachments, ...result.decisions.filter(hasArc), ...result.decisions.filter((each) => !hasArc(each))];
  fill("cascades", decisions.length ? decisions.map(cascade) : html("p", { class: "aside" }, "No phrase here had a choice of sites."), workings(result));
}
