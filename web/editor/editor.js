// All that the page knows of CodeMirror. `npm run build` bundles this file into public/editor.js.

import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import {
  HighlightStyle,
  StreamLanguage,
  bracketMatching,
  indentOnInput,
  indentUnit,
  syntaxHighlighting,
} from "@codemirror/language";
import { csharp } from "@codemirror/legacy-modes/mode/clike";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, drawSelection, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";

/**
 * A place to point at. A `line` covers the whole line at `from`, and a `gap` the edge above it.
 * @typedef {{ kind: "line" | "gap" | "statement" | "fault", from: number, to: number }} Mark
 */

/** @type {import("@codemirror/state").StateEffectType<Mark[]>} */
const setMarks = StateEffect.define();

/** @param {Mark} mark @param {EditorState} state */
function decorate({ kind, from, to }, state) {
  const style = { class: `mark-${kind}` };
  if (kind === "line" || kind === "gap") return [Decoration.line(style).range(state.doc.lineAt(from).from)];
  return from < to ? [Decoration.mark(style).range(from, to)] : [];
}

const marks = StateField.define({
  create: () => Decoration.none,
  update(decorations, transaction) {
    const effect = transaction.effects.find((each) => each.is(setMarks));
    if (!effect) return decorations.map(transaction.changes);
    const ranges = effect.value.flatMap((/** @type {Mark} */ mark) => decorate(mark, transaction.state));
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});

// The colours are the page's own custom properties, so one theme serves light and dark.
const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.atom, tags.bool, tags.null], color: "var(--code-keyword)" },
  { tag: tags.typeName, color: "var(--code-type)" },
  { tag: tags.string, color: "var(--code-string)" },
  { tag: tags.number, color: "var(--code-number)" },
  { tag: [tags.comment, tags.meta], color: "var(--muted)", fontStyle: "italic" },
]);

const theme = EditorView.theme({
  "&": { fontSize: "var(--code-size)", maxHeight: "var(--editor-max-height)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--monospace)", lineHeight: "1.6" },
  ".cm-content, .cm-gutter": { minHeight: "var(--editor-min-height)" },
  ".cm-content": { padding: "10px 0" },
  ".cm-gutters": { background: "var(--surface)", color: "var(--muted)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { padding: "0 10px 0 12px" },
  ".cm-cursor": { borderLeft: "2px solid var(--text)" },
  "& .cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: "var(--selection)",
  },
  ".mark-line": { background: "var(--hint-wash)", boxShadow: "inset 3px 0 var(--hint)" },
  ".mark-gap": { boxShadow: "inset 0 3px var(--hint)" },
  ".mark-statement": { borderBottom: "2px solid var(--hint)" },
  ".mark-fault": { background: "var(--bad-wash)", outline: "2px solid var(--bad)", borderRadius: "2px" },
});

/**
 * The span in which two texts differ, so that replacing one by the other keeps the cursor and the scroll.
 * @param {string} before @param {string} after
 */
function difference(before, after) {
  const shorter = Math.min(before.length, after.length);
  let head = 0;
  while (head < shorter && before[head] === after[head]) head++;
  let tail = 0;
  while (tail < shorter - head && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: head, to: before.length - tail, insert: after.slice(head, after.length - tail) };
}

/**
 * @param {HTMLElement} host
 * @param {{ label: string, onChange: () => void }} options
 */
export function createEditor(host, { label, onChange }) {
  const extensions = [
    lineNumbers(),
    highlightSpecialChars(),
    EditorView.lineWrapping,
    history(),
    drawSelection(),
    indentOnInput(),
    indentUnit.of("    "),
    bracketMatching(),
    closeBrackets(),
    StreamLanguage.define(csharp),
    syntaxHighlighting(colours),
    // The page takes Ctrl+Enter, wherever the focus is.
    keymap.of([{ key: "Mod-Enter", run: () => true }, ...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap]),
    keymap.of([indentWithTab]),
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
    EditorView.updateListener.of((update) => update.docChanged && onChange()),
    marks,
    theme,
  ];
  // In a shadow root CodeMirror adopts its style sheet and needs no <style>, which the page's policy forbids.
  const root = host.attachShadow({ mode: "open" });
  const view = new EditorView({ parent: root, root, extensions });

  return {
    text: () => view.state.doc.toString(),
    focus: () => view.focus(),
    /** Starts on another program, with no history. @param {string} text */
    open: (text) => view.setState(EditorState.create({ doc: text, extensions })),
    /** Changes the program in one step that can be undone. @param {string} text */
    replace(text) {
      const changes = difference(view.state.doc.toString(), text.replace(/\r\n?/g, "\n"));
      view.dispatch({ changes, effects: setMarks.of([]), annotations: isolateHistory.of("full") });
    },
    /** Brings the first place into the editor's view, and leaves the page where it is. @param {Mark[]} places */
    mark(places) {
      view.dispatch({ effects: setMarks.of(places) });
      if (!places.length) return;
      const { top } = view.lineBlockAt(places[0].from);
      view.scrollDOM.scrollTop = top - view.scrollDOM.clientHeight / 2;
    },
    /** @param {number} offset */
    goTo(offset) {
      const anchor = Math.min(offset, view.state.doc.length);
      view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
      view.focus();
    },
  };
}
