// The conversation with the server, and the controls.
import { Stage } from "./blocks.js";
import { byId, fill, html } from "./dom.js";
import { TOUR_SCENARIO, showFacts } from "./facts.js";
import { withRoundedFigures } from "./figures.js";
import { isDone, labeller, setting } from "./outcome.js";
import { showReading } from "./reading.js";
import { showTables } from "./tables.js";
import { drawThings } from "./things.js";

const GREETING = `English means what the world lets it mean. Ask "Where is the block?", tell it "The box on the table
is red", or pick another world above: in shrdlu, the blocks move.`;
const OWN_WORLD = `Ask about its things in the words of its columns or properties, or tell it what to change. The file itself
is never written to.`;
const TO_BEGIN = ' To begin, say "Describe the scene" or "What can you do?"';
// A hint that names a command or an option is for those at a terminal.
const FOR_A_TERMINAL = /`enquire |\s--[a-z]|pip install/;
const MAX_FILE_MIB = 128;
const PROGRESS_EVERY_MS = 300;
const stage = new Stage();
let conversation = null;
let isTour = false;
// What the world that is open is called, and its entry in the list.
let world = null;
// The sentence whose reading is shown.
let sentence = "";
let queue = Promise.resolve();

async function request(path, body, method = "POST") {
  const isFile = body instanceof Blob;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  const response = await fetch(`api/${path}`, { method, headers, body: isFile ? body : JSON.stringify(body) }).catch(() => {
    throw new Error("The desk does not answer. It may have been closed: start it again, and reload this page.");
  });
  const data = response.status === 204 ? null : await response.json();
  if (!response.ok) throw new Error(`${data.error.message}. ${FOR_A_TERMINAL.test(data.error.hint) ? "" : data.error.hint}`);
  return data;
}

const within = (action, body) => request(`conversations/${conversation}/${action}`, body);
const csvAddress = () => `api/conversations/${conversation}/answer.csv`;

function replyOf(result) {
  const hints = result.diagnostics.map((each) => each.hint).filter((hint) => FOR_A_TERMINAL.test(hint));
  return withRoundedFigures(hints.reduce((reply, hint) => reply.replace(hint, ""), result.reply), result.report).trim();
}

// Actions run one after another, in the order in which they were asked for.
const queued = (action) => (...given) => {
  queue = queue.then(async () => {
    document.body.ariaBusy = "true";
    fill("trouble");
    await action(...given).catch((error) => fill("trouble", error.message));
    byId("trouble").hidden = !byId("trouble").textContent;
    document.body.ariaBusy = "false";
  });
};

function log(sort, words) {
  byId("log").append(html("li", { class: sort }, words));
  byId("log").scrollTop = byId("log").scrollHeight;
}

function showWorld(view, result = null, steps = []) {
  const effects = result?.effects ?? [];
  // What is answered or set stands out better without what is only mentioned, or even excepted.
  const mentioned = result?.referents.flatMap((each) => each.entities) ?? [];
  const places = effects.some((each) => each.attribute === "location") ? mentioned : [];
  const affected = [...effects.map((each) => each.entity), ...places, ...(result?.told ?? []).flatMap((fact) => [fact.subject, fact.object ?? fact.subject])];
  const lit = new Set([result?.report?.entities, affected, mentioned].find((each) => each?.length));
  const changes = (isDone(result) ? effects : []).map((each) => ({ ...each, words: setting(each, labeller(view)) }));
  if (view.solids.length) {
    if (!stage.node.isConnected) fill("picture", stage.node);
    stage.show(view, lit, steps);
  } else {
    fill("picture", drawThings(view, lit, changes));
  }
  fill("extent", view.solids.length ? "drag to turn" : view.is_whole ? "" : result ? "what the sentence touches" : "a part of it");
  showFacts(view, isTour, change);
}

const say = queued(async (text, shown = text) => {
  log("said", shown);
  const result = await within("say", { text });
  sentence = result.text;
  log("reply", result.question?.text ?? replyOf(result));
  showReading(result, (number, words) => say(String(number), words), csvAddress());
  showWorld(result.view, result, result.status === "ok" ? result.steps : []);
});

// Read the sentence again, without doing what it says.
async function reread(answers = []) {
  const result = await within("try", { text: sentence, answers });
  showReading(result, queued((number) => reread([...answers, number])), csvAddress());
  showWorld(result.view, result);
}

const change = queued(async (facts, words) => {
  const view = await within("facts", facts);
  log("event", words);
  return sentence ? reread() : showWorld(view);
});

const undo = queued(async () => {
  const { undone, view } = await within("undo");
  log("event", undone ? "Undone" : "There is nothing to undo");
  return sentence ? reread() : showWorld(view);
});

// `entry` is the new world's in the list. If it cannot be opened, the old one stays, and the page says so.
const open = queued(async (entry, opening) => {
  const opened = await opening().catch((error) => {
    if (world) world.selected = true;
    const words = `Could not open ${entry.text}.${world ? ` What you see is still ${world.text}.` : ""}`;
    log("event error", words);
    throw new Error(`${words} ${error.message}`);
  });
  if (conversation) await request(`conversations/${conversation}`, undefined, "DELETE");
  if (world?.disabled) world.remove();
  if (!entry.isConnected) byId("scenario").append(entry);
  [conversation, world, isTour, sentence] = [opened.id, entry, entry.value === TOUR_SCENARIO && !entry.disabled, opened.examples[0] ?? ""];
  world.selected = true;
  fill("source", world.text);
  fill("description", isTour ? GREETING : opened.description || OWN_WORLD + (sentence ? "" : TO_BEGIN));
  fill("log");
  for (const notice of opened.notices) log("event", notice.message);
  fill("examples", opened.examples.map((text) => html("button", { click: () => say(text) }, text)));
  showTables(opened.tables);
  showReading(null);
  showWorld(opened.view);
  if (sentence) await reread();
});

function openScenario() {
  const [entry] = byId("scenario").selectedOptions;
  open(entry, () => request("conversations", { scenario: entry.value || null }));
}

async function upload(files) {
  const body = new Blob(files);
  if (body.size > MAX_FILE_MIB * 2 ** 20) throw new Error(`It is past the limit of ${MAX_FILE_MIB} MiB.`);
  const ticket = String(Math.random());
  const query = new URLSearchParams([["ticket", ticket], ...files.flatMap((each) => [["name", each.name], ["size", each.size]])]);
  const show = ({ stage, done }) => {
    if (stage) [byId("stage").textContent, byId("progress").value] = [`${stage}…`, done];
  };
  show({ stage: "sending", done: 0 });
  byId("opening").hidden = false;
  const timer = setInterval(() => request(`progress/${ticket}`, undefined, "GET").then(show, () => {}), PROGRESS_EVERY_MS);
  try {
    return await request(`conversations/from-file?${query}`, body);
  } finally {
    clearInterval(timer);
    byId("opening").hidden = true;
  }
}

function openFiles([...files]) {
  const name = files.length > 2 ? `${files[0].name} and ${files.length - 1} more` : files.map((each) => each.name).join(" and ");
  if (files.length) open(html("option", { disabled: "" }, name), () => upload(files));
}

byId("scenario").onchange = openScenario;
byId("undo").onclick = undo;
byId("open").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => {
  openFiles(target.files);
  target.value = "";
};
byId("say").onsubmit = (event) => {
  event.preventDefault();
  if (byId("text").value.trim()) say(byId("text").value);
  byId("text").value = "";
};
byId("theme").onclick = () => {
  const { dataset } = document.documentElement;
  const isDark = dataset.theme ? dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  localStorage.theme = dataset.theme = isDark ? "light" : "dark";
};
if (localStorage.theme) document.documentElement.dataset.theme = localStorage.theme;
for (const name of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(name, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", name === "dragover");
    if (name === "drop") openFiles(event.dataTransfer.files);
  });
}
document.addEventListener("keydown", (event) => {
  const text = byId("text");
  if (event.key === "/" && !event.target.matches("input")) text.focus();
  else if (event.key === "ArrowUp" && event.target === text && !text.value) text.value = sentence;
  else if (event.altKey && event.code === "KeyZ") undo();
  else return;
  event.preventDefault();
});

queued(async () => {
  const scenarios = await request("scenarios", undefined, "GET");
  fill("scenario", scenarios.map(({ name, description }) => html("option", { value: name ?? "", title: description }, name ?? "your world")));
  byId("scenario").value = scenarios[0].name === null ? "" : TOUR_SCENARIO;
  openScenario();
})();
