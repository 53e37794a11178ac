// A repair, told one step at a time. The server has already left out what the exercise's level withholds.

/** @import { Edit, Place, Reply, Tests } from "./api.js" */
/** @import { Mark } from "./editor.js" */
import { countOf, element, link, listing, prose } from "./dom.js";

const [COUNT, LINE, STATEMENT, FAULT, FIX] = [1, 2, 3, 4, 5];

/** Each step with its button, and whether an edit has anything to add at it. */
const STEPS = [
  { detail: LINE, label: "Show me where", adds: (/** @type {Edit} */ edit) => edit.line },
  { detail: STATEMENT, label: "Show the statement", adds: (/** @type {Edit} */ edit) => edit.statement },
  { detail: FAULT, label: "Show the faulty part", adds: (/** @type {Edit} */ edit) => edit.old ?? edit.place },
  { detail: FIX, label: "Show the fix", adds: (/** @type {Edit} */ edit) => edit.new },
];

/** Whether code can stand in a sentence. */
const isShort = (/** @type {string} */ code) => code.length <= 40 && !code.includes("\n");

/** Where a line and column are in the editor. Columns count characters, and the editor UTF-16 units. */
export function offsetOf(/** @type {string} */ source, line = 1, column = 1) {
  const lines = source.split(/(?<=\n)/);
  const before = [...(lines[line - 1] ?? "")].slice(0, column - 1);
  return lines.slice(0, line - 1).join("").length + before.join("").length;
}

/** @param {string} source @param {Place} place */
export function spanOf(source, { line, column, end_line, end_column }) {
  return { from: offsetOf(source, line, column), to: offsetOf(source, end_line ?? line, end_column ?? column) };
}

/** The edit's statement around its place, or null if its text is there more than once. */
function statementSpan(/** @type {string} */ source, /** @type {Edit} */ edit) {
  if (!edit.statement) return null;
  const { length } = edit.statement;
  const { from, to } = spanOf(source, edit);
  const [earliest, latest] = edit.column ? [to - length, from] : [from - length, offsetOf(source, (edit.line ?? 0) + 1)];
  const start = source.indexOf(edit.statement, earliest);
  const isOnly = start >= 0 && start === source.lastIndexOf(edit.statement, latest);
  return isOnly ? { from: start, to: start + length } : null;
}

export class Hint {
  /** How many steps the student has asked for. */
  shown = 0;

  /**
   * @param {string} source the text that was checked
   * @param {{ changes?: number, edits?: Edit[], source?: string, tests?: Tests }} fix with `tests` if it is partial
   */
  constructor(source, { changes, edits = [], source: fixed, tests }) {
    this.source = source;
    this.changes = changes ?? edits.length;
    this.edits = edits;
    this.fixed = fixed;
    this.tests = tests;
    this.steps = [{ detail: COUNT, label: "Give me a hint" }, ...STEPS.filter((step) => edits.some(step.adds))];
  }

  /** @param {string} source @param {Reply} reply */
  static of(source, reply) {
    const fix = reply.status === "repaired" ? { changes: reply.changes, edits: reply.edits, source: reply.repaired_source } : reply.partial;
    return fix ? new Hint(source, fix) : null;
  }

  get #detail() {
    return this.steps[this.shown - 1]?.detail ?? 0;
  }

  /** @returns {Mark[]} */
  marks() {
    if (this.#detail < LINE) return [];
    return this.edits.flatMap((edit) => {
      const span = spanOf(this.source, edit);
      const statement = this.#detail >= STATEMENT && statementSpan(this.source, edit);
      const isGap = edit.kind === "insert" && !edit.statement && this.#detail >= FAULT;
      const opensLine = !this.source.slice(offsetOf(this.source, edit.line), span.from).trim();
      /** @type {Mark[]} */
      const marks = [{ kind: "line", ...span }];
      if (isGap && opensLine) marks.push({ kind: "gap", ...span });
      if (statement) marks.push({ kind: "statement", ...statement });
      if (this.#detail >= FAULT) marks.push({ kind: "fault", ...span });
      return marks;
    });
  }

  /** @param {(offset: number) => void} goTo */
  render(goTo) {
    if (this.#detail < COUNT) return [];
    const effect = this.tests
      ? `would help: the program would then compile and pass ${this.tests.passed} of ${this.tests.total} tests.`
      : "will make this program pass every test.";
    const lead = element("p", element("strong", countOf(this.changes, "change")), ` ${effect}`);
    if (this.#detail < LINE) return [lead];
    return [lead, element("ul.edits", ...this.edits.map((edit) => this.#item(edit, goTo)))];
  }

  /** @param {Edit} edit @param {(offset: number) => void} goTo */
  #item(edit, goTo) {
    const where = link(`Line ${edit.line}`, () => goTo(offsetOf(this.source, edit.line, this.#detail >= FAULT ? edit.column : 1)));
    const item = element("li", element("p", where, ": ", ...this.#instruction(edit)));
    const fix = this.#detail >= FIX && edit.new && (edit.statement || !isShort(edit.new));
    if (this.#detail >= STATEMENT && edit.statement) item.append(listing(...this.#statement(edit, false)));
    if (fix) item.append(listing(...this.#statement(edit, true)));
    return item;
  }

  /** @param {Edit} edit */
  #instruction({ kind, old, new: fix, place }) {
    const quote = (/** @type {string | undefined} */ code, /** @type {string} */ otherwise) =>
      code && isShort(code) ? element("code", code) : otherwise;
    const hasFix = this.#detail >= FIX && fix;
    if (kind === "insert") {
      const landmark = this.#detail >= FAULT && place ? prose(` ${place}`) : [];
      return hasFix ? ["add ", quote(fix, "this"), ...landmark] : ["something is missing", ...landmark];
    }
    if (this.#detail < FAULT) return [kind === "delete" ? "something should go" : "something should change"];
    const fault = [place ? `${place} ` : "", quote(old, "the marked part")];
    if (kind === "delete") return ["remove ", ...fault];
    return ["change ", ...fault, ...(hasFix ? [" to ", quote(fix, "this")] : [])];
  }

  /** The statement with its fault picked out, or with its fix. @param {Edit} edit @param {boolean} isFixed */
  #statement(edit, isFixed) {
    const statement = this.#detail >= FAULT && statementSpan(this.source, edit);
    if (!statement) return [isFixed ? element("ins", edit.new ?? "") : (edit.statement ?? "")];
    const { from, to } = spanOf(this.source, edit);
    const part = isFixed ? element("ins", edit.new ?? "") : from < to ? element("del", this.source.slice(from, to)) : "";
    // The reply gives new code without the blanks around it.
    const blank = isFixed && from === to && /^[-+*/%<>=!&|?]+\s/.test(edit.new ?? "") ? " " : "";
    return [this.source.slice(statement.from, from) + blank, part, this.source.slice(to, statement.to)];
  }
}
