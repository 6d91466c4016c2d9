// The conversation with the server, and the controls.
import { Stage } from "./blocks.js";
import { byId, fill, html } from "./dom.js";
import { TOUR_SCENARIO, showFacts } from "./facts.js";
import { isDone, labeller, setting } from "./outcome.js";
import { showReading } from "./reading.js";
import { drawThings } from "./things.js";

const GREETING = `English means what the world lets it mean. Ask "Where is the block?", tell it "The box on the table
is red", or pick another world above: in shrdlu, the blocks move.`;
const OWN_WORLD = `Ask about its things in the words of its columns or properties, or tell it what to change. The file itself
is never written to. To begin, say "Describe the scene" or "What can you do?"`;
const stage = new Stage();
let conversation = null;
let isTour = false;
// The sentence whose reading is shown.
let sentence = "";
let queue = Promise.resolve();

async function request(path, body, method = "POST") {
  const isFile = body instanceof Blob;
  const headers = { "Content-Type": isFile ? "application/octet-stream" : "application/json" };
  const response = await fetch(`api/${path}`, { method, headers, body: isFile ? body : JSON.stringify(body) }).catch(() => {
    throw new Error("The server does not answer. Is `enquire serve` still running?");
  });
  const data = response.status === 204 ? null : await response.json();
  if (!response.ok) throw new Error(`${data.error.message}. ${data.error.hint}`);
  return data;
}

const within = (action, body) => request(`conversations/${conversation}/${action}`, body);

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
  const affected = [...effects.map((each) => each.entity), ...places];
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
  log("reply", result.question?.text ?? result.reply);
  showReading(result, (number, words) => say(String(number), words));
  showWorld(result.view, result, result.status === "ok" ? result.steps : []);
});

// Read the sentence again, without doing what it says.
async function reread(answers = []) {
  const result = await within("try", { text: sentence, answers });
  showReading(result, queued((number) => reread([...answers, number])));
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

const open = queued(async (path, body) => {
  const opened = await request(path, body);
  if (conversation) await request(`conversations/${conversation}`, undefined, "DELETE");
  [conversation, isTour, sentence] = [opened.id, body.scenario === TOUR_SCENARIO, opened.examples[0] ?? ""];
  byId("scenario").querySelector("[disabled]")?.remove();
  if (body instanceof File) byId("scenario").append(html("option", { disabled: "", selected: "" }, body.name));
  fill("description", isTour ? GREETING : opened.description || OWN_WORLD);
  fill("log");
  for (const notice of opened.notices) log("event", notice.message);
  fill("examples", opened.examples.map((text) => html("button", { click: () => say(text) }, text)));
  if (sentence) return reread();
  showReading(null);
  showWorld(opened.view);
});

const openScenario = () => open("conversations", { scenario: byId("scenario").value || null });
const openFile = (file) => file && open("conversations/from-file", file);

byId("scenario").onchange = openScenario;
byId("undo").onclick = undo;
byId("open").onclick = () => byId("file").click();
byId("file").onchange = ({ target }) => {
  openFile(target.files[0]);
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
    if (name === "drop") openFile(event.dataTransfer.files[0]);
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
