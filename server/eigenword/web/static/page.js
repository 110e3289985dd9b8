// The page's state, and what each event does to it.
import { card, fillCard, placeCard } from "./card.js";
import * as editor from "./editor.js";
import { drawList, findingOfRow, focusRow, list, pointOut } from "./list.js";
import { afterEdit, inUtf16 } from "./spans.js";

const PAUSE_MS = 200;
const PAUSE_WITHIN_A_WORD_MS = 1000;
const TIME_TO_REACH_THE_CARD_MS = 300;

const { textArea, sheet } = editor;
const [syntax, threshold, thresholdShown, status] = ["syntax", "threshold", "threshold-shown", "status"].map((id) =>
  document.getElementById(id),
);

let text = textArea.value;
let findings = [];
let explained;
let hovered;
let checkTimer;
let hoverTimer;
let isChecking = false;

async function ask(path, request) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(request) };
  const response = await fetch(path, request && post).catch(() => {
    throw new Error("the server does not answer. Is eigenword web still running?");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

function currentRequest() {
  return { text, syntax: syntax.value, threshold: threshold.valueAsNumber };
}

function checkAfter(delay) {
  clearTimeout(checkTimer);
  checkTimer = setTimeout(check, delay);
  list.ariaBusy = "true";
}

/** One request is out at a time, and an answer about an earlier text is thrown away. */
async function check() {
  checkTimer = undefined;
  if (isChecking) return;
  isChecking = true;
  const request = currentRequest();
  const answer = await ask("check", request).catch((error) => ({ findings: [], error }));
  isChecking = false;
  if (Object.entries(currentRequest()).every(([name, value]) => request[name] === value)) {
    show(inUtf16(answer.findings, text));
    report(answer.error);
    list.ariaBusy = "false";
  } else if (!checkTimer) check();
}

function report(error) {
  status.classList.toggle("trouble", Boolean(error));
  if (error) status.textContent = `Not checked: ${error.message}`;
  else if (!text.trim()) status.textContent = "Nothing to check yet";
  else status.textContent = `${findings.length || "No"} ${findings.length === 1 ? "finding" : "findings"}`;
}

function show(found) {
  const stillExplained = found.find(({ start }) => start === explained?.start);
  findings = found;
  editor.drawMarks(findings);
  explain(stillExplained);
  drawList(findings, fixFromList);
  pointOut(explained);
}

function explain(finding) {
  clearTimeout(hoverTimer);
  if (finding !== explained) {
    const hadFocus = card.contains(document.activeElement);
    explained = finding;
    if (finding) fillCard(finding, text, editor.replace);
    if (hadFocus) (finding ? card.querySelector("button") : textArea).focus();
    editor.highlightEnvironment(finding);
    pointOut(finding);
  }
  placeCard(editor.markOf(finding), sheet);
}

function reveal(finding) {
  editor.markOf(finding)?.scrollIntoView({ block: "nearest" });
  explain(finding);
}

/** Stays in the list, so that a keyboard can work down it. */
function fixFromList(finding, replacement) {
  const place = findings.indexOf(finding);
  const byKeyboard = document.activeElement.matches("button:focus-visible");
  editor.replace(finding, replacement);
  if (byKeyboard) focusRow(place);
}

function hover(finding) {
  if (finding === hovered) return;
  hovered = finding;
  clearTimeout(hoverTimer);
  if (finding && !explained) explain(finding);
  else hoverTimer = setTimeout(explain, TIME_TO_REACH_THE_CARD_MS, finding);
}

function showThreshold() {
  thresholdShown.value = threshold.ariaValueText = `${Math.round(threshold.valueAsNumber * 100)}%`;
}

textArea.addEventListener("input", ({ inputType, data }) => {
  const kept = afterEdit(findings, text, textArea.value);
  text = textArea.value;
  explain(undefined);
  show(kept);
  const isWithinAWord = inputType === "insertText" && /^[\p{L}'’]$/u.test(data);
  checkAfter(isWithinAWord ? PAUSE_WITHIN_A_WORD_MS : PAUSE_MS);
});
textArea.addEventListener("click", () => explain(editor.findingAtCaret()));
textArea.addEventListener("keyup", ({ key }) => {
  if (/^(Arrow|Page|Home|End)/.test(key)) explain(editor.findingAtCaret());
});
document.addEventListener("mousemove", ({ target, clientX, clientY, buttons }) => {
  if (buttons) return;
  if (card.contains(target)) hover(explained);
  else hover(target === textArea ? editor.findingAt(clientX, clientY) : findingOfRow(target));
});
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") explain(undefined);
});
document.addEventListener("focusin", ({ target }) => {
  if (list.contains(target)) reveal(findingOfRow(target));
  else if (target.closest("header")) explain(undefined);
});
list.addEventListener("click", ({ target }) => {
  if (!target.closest("button")) reveal(findingOfRow(target));
});
for (const event of ["scroll", "resize"]) {
  addEventListener(event, () => placeCard(editor.markOf(explained), sheet), { capture: true });
}
syntax.addEventListener("change", () => checkAfter(0));
threshold.addEventListener("input", () => {
  showThreshold();
  checkAfter(0);
});

try {
  const settings = await ask("settings");
  syntax.replaceChildren(...settings.syntaxes.map((name) => new Option(name)));
  syntax.value = settings.syntax;
  threshold.value = settings.threshold;
  textArea.lang = settings.language;
  showThreshold();
  checkAfter(0);
} catch (error) {
  report(error);
}
