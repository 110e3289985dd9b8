// A plain text area, for the browser's own editing and undo, over a copy of its text that carries the colours.
import { coloured, element } from "./elements.js";

export const textArea = document.querySelector("#text");
export const sheet = document.querySelector("#sheet");
const layer = document.querySelector("#marks");
let marks = new Map();

export function drawMarks(findings) {
  const text = textArea.value;
  const pieces = document.createDocumentFragment();
  let drawn = 0;
  marks = new Map();
  for (const finding of findings) {
    if (finding.start < drawn) continue;
    marks.set(finding, coloured(element("mark", "", text.slice(finding.start, finding.end)), finding));
    pieces.append(text.slice(drawn, finding.start), marks.get(finding));
    drawn = finding.end;
  }
  // A block drops its last line if that is empty; a text area does not.
  pieces.append(`${text.slice(drawn)}\n`);
  layer.replaceChildren(pieces);
}

export function markOf(finding) {
  return marks.get(finding);
}

export function findingAt(x, y) {
  const pointed = document.elementsFromPoint(x, y).find((under) => under.localName === "mark");
  return pointed && [...marks].find(([, mark]) => mark === pointed)?.[0];
}

export function findingAtCaret() {
  return [...marks.keys()].find(({ start, end }) => start <= textArea.selectionStart && textArea.selectionEnd <= end);
}

export function highlightEnvironment(finding) {
  if (!finding) CSS.highlights?.delete("environment");
  else {
    const sides = [range(finding.environment.start, finding.start), range(finding.end, finding.environment.end)];
    CSS.highlights?.set("environment", new Highlight(...sides));
  }
}

export function replace({ start, end }, replacement) {
  textArea.focus({ preventScroll: true });
  textArea.setSelectionRange(start, end);
  // Deprecated, but still the only edit that joins the browser's undo history.
  if (!document.execCommand(replacement ? "insertText" : "delete", false, replacement)) {
    textArea.setRangeText(replacement, start, end, "end");
    textArea.dispatchEvent(new InputEvent("input"));
  }
}

function range(start, end) {
  const made = new Range();
  made.setStart(...position(start));
  made.setEnd(...position(end));
  return made;
}

function position(offset) {
  const nodes = document.createTreeWalker(layer, NodeFilter.SHOW_TEXT);
  while (nodes.nextNode() && offset > nodes.currentNode.length) offset -= nodes.currentNode.length;
  return [nodes.currentNode, offset];
}
