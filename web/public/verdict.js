// How the program did: all of a reply apart from its hint.

/** @import { FailingTest, Reply, Tests } from "./api.js" */
import { countOf, element, link, listing, prose, table } from "./dom.js";
import { offsetOf } from "./hint.js";

/** Later errors are mostly echoes of the first few. */
export const MOST_DIAGNOSTICS = 3;

/** @param {Reply} reply @param {string} source @param {(offset: number) => void} goTo */
export function renderVerdict(reply, source, goTo) {
  const { status, tests, reason } = reply;
  if (status === "correct" && tests) {
    const all = tests.total === 1 ? "the test" : `all ${tests.total} tests`;
    return [element("h2.good", "Correct"), meter(tests), element("p", `Your program passes ${all}.`)];
  }
  if (!tests || (reason && status !== "timeout")) {
    return [element("h2.bad", "Your program could not be tested"), element("p.message", ...prose(reply.message))];
  }
  const parts = [];
  if (reply.compiles === false) {
    const errors = (reply.diagnostics ?? []).slice(0, MOST_DIAGNOSTICS).map(({ line, column, cause }) => {
      const where = link(`Line ${line}`, () => goTo(offsetOf(source, line, column)));
      return element("p", where, ": ", ...prose(cause));
    });
    parts.push(element("h2.bad", "Your program does not compile"), ...errors);
  } else {
    const hidden = element("p", `It fails ${countOf(tests.total - tests.passed, "hidden test")}, and no other.`);
    parts.push(element("h2.bad", `${tests.passed} of ${countOf(tests.total, "test")} passed`), meter(tests));
    parts.push(...(reply.failing_test ? failingTest(reply.failing_test) : [hidden]));
  }
  if (status === "timeout") parts.push(element("p.muted", "The search for a hint ran out of time."));
  if (status === "no_repair") parts.push(element("p.muted", "No small change was found that makes it right."));
  return parts;
}

/** @param {Tests} tests */
function meter({ passed, total }) {
  const filled = element("div");
  filled.style.width = `${(100 * passed) / total}%`;
  return element("div.meter", filled);
}

/** @param {FailingTest} test */
function failingTest({ call, stdin, expected, actual, difference, exception, stopped, line }) {
  const parts = [element("h3", "A test that fails")];
  if (call) {
    /** @type {[string, Node][]} */
    const result = exception || stopped ? [] : [["Yours", listing(element("del", JSON.stringify(actual)))]];
    parts.push(table([["Call", listing(call)], ["Expected", listing(JSON.stringify(expected))], ...result]));
  } else {
    if (stdin?.trim()) parts.push(table([["Input", listing(stdin.trimEnd())]]));
    const right = table([["Expected output", output(expected, "ins", difference?.row)]]);
    parts.push(element("div.pair", right, table([["Your output", output(actual, "del", difference?.row)]])));
  }
  const at = line ? ` on line ${line}` : "";
  if (exception) parts.push(element("p", "It throws ", element("code", exception.name), `${at}: ${exception.message}`));
  else if (stopped) parts.push(element("p", ...prose(`It ${stopped}.${line ? ` It was stopped${at}.` : ""}`)));
  else if (difference) parts.push(element("p.muted", `The first difference is in row ${difference.row}.`));
  return parts;
}

/** Console output, with one row wrapped in `tag`. @param {unknown} text @param {string} tag @param {number} [row] */
function output(text, tag, row) {
  if (!text) return element("span.muted", "nothing");
  const rows = String(text).trimEnd().split("\n");
  return listing(...rows.flatMap((each, index) => [index + 1 === row && each ? element(tag, each) : each, "\n"]));
}
