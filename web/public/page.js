// The practice page: which exercise is open, and what happens at each press.

/** @import { Exercise } from "./api.js" */
import { ApiError, describeExercise, drafts, listExercises, repair, session } from "./api.js";
import { byId, element, listing, prose, table } from "./dom.js";
import { createEditor } from "./editor.js";
import { Hint, spanOf } from "./hint.js";
import { MOST_DIAGNOSTICS, renderVerdict } from "./verdict.js";

const picker = /** @type {HTMLSelectElement} */ (byId("exercises"));
const editor = createEditor(byId("editor"), { label: "Your C# program", onChange });

/** @type {Exercise | null} */
let exercise = null;
/** @type {Hint | null} */
let hint = null;
/** Counts requests, so that an answer that a later request has overtaken is dropped. */
let latest = 0;

async function start() {
  const address = new URLSearchParams(location.hash.slice(1));
  const token = address.get("token");
  if (token) {
    session.set("token", token);
    address.delete("token");
    history.replaceState(null, "", `#${address}`);
  }
  const exercises = await listExercises();
  picker.replaceChildren(...exercises.map(({ id, title }) => new Option(title, id)));
  if (!exercises.length) return show("notice", element("p", "No exercise has been published yet."));
  byId("picker").hidden = false;
  const wanted = address.get("exercise") ?? exercises[0].id;
  picker.value = wanted;
  await open(wanted);
}

/** @param {string} id */
async function open(id) {
  const request = ++latest;
  const found = await describeExercise(id);
  if (request !== latest) return;
  exercise = found;
  history.replaceState(null, "", `#${new URLSearchParams({ exercise: id })}`);
  document.title = `${found.title} - Practice C#`;
  byId("title").textContent = found.title;
  byId("statement").replaceChildren(...renderTask(found));
  show("workspace");
  editor.open(drafts.get(id) ?? starter(found));
  clearFeedback();
}

/** @param {Exercise} task */
function starter({ starter, signature }) {
  if (starter !== undefined || !signature) return starter ?? "";
  const method = `${/\bstatic\b/.test(signature) ? "" : "static "}${signature}`.replace(/^(public )?/, "public ");
  return `public class Program\n{\n    ${method}\n    {\n        \n    }\n}\n`;
}

/** Paragraphs, with Markdown's code between backticks and fences. @param {Exercise} task */
function renderTask({ statement = "", signature, examples }) {
  const parts = statement.split(/^```.*\r?\n?/m).flatMap((piece, index) => {
    if (index % 2) return [listing(piece.trimEnd())];
    const paragraphs = piece.split(/\n\s*\n/).filter((paragraph) => paragraph.trim());
    return paragraphs.map((paragraph) => element("p", ...prose(paragraph)));
  });
  const cases = examples.map(({ input, expected }) => {
    /** @type {[string, Node][]} */
    const given = input.trim() ? [[signature ? "Call" : "Input", listing(input.trimEnd())]] : [];
    return table([...given, ["Expected", listing(expected.trimEnd())]]);
  });
  const details = Object.assign(element("details", element("summary", "Examples"), ...cases), { open: !statement });
  return cases.length ? [...parts, details] : parts;
}

async function check() {
  if (!exercise || byId("workspace").hidden || byId("check").ariaDisabled === "true") return;
  const [request, source] = [latest, editor.text()];
  // Not `disabled`, which would take the focus away.
  byId("check").ariaDisabled = "true";
  clearFeedback(element("p.muted", "Checking…"));
  try {
    const reply = await repair(exercise.id, source);
    if (request !== latest) return;
    hint = Hint.of(source, reply);
    byId("verdict").replaceChildren(...renderVerdict(reply, source, editor.goTo));
    const errors = (reply.diagnostics ?? []).slice(0, MOST_DIAGNOSTICS).map((error) => spanOf(source, error));
    if (editor.text() === source) editor.mark(errors.map((span) => ({ kind: "fault", ...span })));
    renderHint();
  } catch (error) {
    if (request !== latest) return;
    if (!(error instanceof ApiError) || error.status === 401) throw error;
    clearFeedback(element("h2.bad", "Your program was not checked"), element("p", error.message));
  } finally {
    byId("check").ariaDisabled = null;
  }
  byId("feedback").scrollIntoView({ block: "nearest" });
}

/** @param {...Node} verdict */
function clearFeedback(...verdict) {
  hint = null;
  const welcome = element("p.muted", "Write your program, then check it. If a test fails, you can ask for hints here.");
  byId("verdict").replaceChildren(...(verdict.length ? verdict : [welcome]));
  editor.mark([]);
  renderHint();
}

function renderHint() {
  byId("hint").hidden = !hint;
  byId("hint-step").textContent = hint?.shown ? `step ${hint.shown} of ${hint.steps.length}` : "";
  byId("hint-body").replaceChildren(...(hint?.render(editor.goTo) ?? []));
  renderHintActions();
}

/** A hint's places and its fix hold only for the text that was checked. */
function renderHintActions() {
  if (!hint) return;
  const isCurrent = editor.text() === hint.source;
  const next = hint.steps[hint.shown];
  byId("more").hidden = !isCurrent || !next;
  byId("more").textContent = next?.label ?? "";
  byId("apply").hidden = !isCurrent || Boolean(next) || hint.fixed === undefined;
  byId("apply").textContent = hint.changes === 1 ? "Apply the change" : "Apply the changes";
  const spent = !next && hint.fixed === undefined ? "That is all that this exercise tells. The rest is yours." : "";
  byId("hint-note").textContent = isCurrent ? spent : "You have changed the program. Check it again for a new hint.";
}

function onChange() {
  if (exercise) drafts.set(exercise.id, editor.text());
  renderHintActions();
}

function revealMore() {
  if (!hint) return;
  hint.shown++;
  editor.mark(hint.marks());
  renderHint();
  if (byId("more").hidden) byId(byId("apply").hidden ? "feedback" : "apply").focus();
  byId("hint").scrollIntoView({ block: "nearest" });
}

async function apply() {
  if (hint?.fixed === undefined) return;
  editor.replace(hint.fixed);
  byId("feedback").focus();
  await check();
}

/** @param {"workspace" | "sign-in" | "notice"} view @param {...Node} content */
function show(view, ...content) {
  for (const each of ["workspace", "sign-in", "notice"]) byId(each).hidden = each !== view;
  byId("notice").replaceChildren(...content);
}

/** @param {unknown} error */
function report(error) {
  if (!(error instanceof ApiError)) throw error;
  if (error.status === 401) {
    if (session.get("token")) byId("sign-in-help").textContent = "That token is not right. Ask your course staff.";
    show("sign-in");
    byId("token").focus();
  } else if (error.status === 404) {
    show("notice", element("p", "There is no such exercise. Pick one from the list."));
  } else {
    const again = Object.assign(element("button", "Try again"), { onclick: () => start().catch(report) });
    show("notice", element("p", error.message), element("div.actions", again));
  }
}

picker.onchange = () => open(picker.value).catch(report);
byId("check").onclick = () => check().catch(report);
byId("more").onclick = revealMore;
byId("apply").onclick = () => apply().catch(report);
byId("reset").onclick = () => {
  if (!exercise) return;
  editor.replace(starter(exercise));
  clearFeedback(element("p.muted", "You have started over. Ctrl+Z brings your program back."));
  editor.focus();
};
byId("sign-in").onsubmit = (event) => {
  event.preventDefault();
  session.set("token", /** @type {HTMLInputElement} */ (byId("token")).value.trim());
  start().catch(report);
};
document.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  check().catch(report);
});
window.onhashchange = () => start().catch(report);
start().catch(report);
