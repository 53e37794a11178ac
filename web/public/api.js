// The server's API, and what the browser remembers.

/**
 * @typedef {{ id: string, title: string, level: number }} Summary
 * @typedef {Summary & { statement?: string, starter?: string, signature?: string,
 *   examples: { input: string, expected: string }[] }} Exercise
 * @typedef {{ line?: number, column?: number, end_line?: number, end_column?: number }} Place
 * @typedef {Place & { kind: "insert" | "delete" | "modify", statement?: string, old?: string, new?: string,
 *   place?: string }} Edit
 * @typedef {{ passed: number, total: number }} Tests
 * @typedef {{ call?: string, stdin?: string, expected: unknown, actual: unknown, difference?: { row: number },
 *   exception?: { name: string, message: string }, stopped?: string, line?: number }} FailingTest
 * @typedef {{ status: string, message: string, changes?: number, edits?: Edit[], repaired_source?: string,
 *   tests?: Tests, compiles?: boolean, diagnostics?: (Place & { cause: string })[], failing_test?: FailingTest,
 *   partial?: { changes?: number, edits?: Edit[], source?: string, tests: Tests }, reason?: string }} Reply
 */

const BUSY_TRIES = 4;

export class ApiError extends Error {
  /** @param {number} status 0 if no answer came @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Lasts as long as the page where the browser refuses storage, as it may in a frame. */
class Memory {
  /** @type {Map<string, string>} */
  #held = new Map();

  /** @param {() => Storage} storage */
  constructor(storage) {
    this.storage = storage;
  }

  /** @param {string} key */
  get(key) {
    try {
      return this.#held.get(key) ?? this.storage().getItem(`sarf:${key}`);
    } catch {
      return null;
    }
  }

  /** @param {string} key @param {string} value */
  set(key, value) {
    this.#held.set(key, value);
    try {
      this.storage().setItem(`sarf:${key}`, value);
    } catch {
      // It is held all the same.
    }
  }
}

export const drafts = new Memory(() => localStorage);
export const session = new Memory(() => sessionStorage);

/** Keeps every digit of a `long`, in browsers that can. @param {string} text */
function parse(text) {
  const { rawJSON } = /** @type {{ rawJSON?: (text: string) => unknown }} */ (JSON);
  /** @param {string} _key @param {unknown} value @param {{ source: string }} [context] */
  const exact = (_key, value, context) =>
    rawJSON && context && Number.isInteger(value) && !Number.isSafeInteger(value) ? rawJSON(context.source) : value;
  return JSON.parse(text, exact);
}

/** @param {string} path @param {object} [body] */
async function call(path, body) {
  const token = session.get("token");
  const headers = { "Content-Type": "application/json", ...(token && { Authorization: `Bearer ${token}` }) };
  for (let tries = 1; ; tries++) {
    let response, answer;
    try {
      response = await fetch(`v1/${path}`, { headers, ...(body && { method: "POST", body: JSON.stringify(body) }) });
      answer = parse(await response.text());
    } catch {
      throw new ApiError(0, "The server cannot be reached. Check your connection, and try again.");
    }
    if (response.ok) return answer;
    if (response.status !== 429 || tries === BUSY_TRIES) throw new ApiError(response.status, answer.message);
    await new Promise((resolve) => setTimeout(resolve, 1000 * tries * (0.5 + Math.random())));
  }
}

/** @returns {Promise<Summary[]>} */
export const listExercises = async () => (await call("exercises")).exercises;

/** @type {(id: string) => Promise<Exercise>} */
export const describeExercise = (id) => call(`exercises/${encodeURIComponent(id)}`);

/** @type {(exercise: string, source: string) => Promise<Reply>} */
export const repair = (exercise, source) => call("repair", { exercise, source });
