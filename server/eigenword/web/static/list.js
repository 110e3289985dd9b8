// The findings beside the text, one row each.
import { coloured, element, fixButtons } from "./elements.js";

export const list = document.querySelector("#findings");
let listed = [];

export function drawList(findings, fix) {
  const focused = findingOfRow(document.activeElement);
  const place = listed.indexOf(focused);
  const rows = document.createDocumentFragment();
  for (const finding of findings) rows.append(row(finding, fix));
  list.replaceChildren(rows);
  listed = findings;
  if (focused) {
    const same = findings.findIndex(({ start }) => start === focused.start);
    focusRow(same < 0 ? place : same);
  }
}

export function findingOfRow(inside) {
  return listed[[...list.children].findIndex((item) => item.contains(inside))];
}

export function focusRow(index) {
  (list.children[index] ?? list.lastElementChild)?.querySelector("button")?.focus();
}

export function pointOut(finding) {
  list.querySelector(".current")?.classList.remove("current");
  list.children[listed.indexOf(finding)]?.classList.add("current");
}

function row(finding, fix) {
  const buttons = fixButtons(finding, fix);
  for (const button of buttons) button.setAttribute("aria-describedby", "reason");
  const offered = buttons.length ? buttons : [element("span", "", finding.message)];
  const change = element("div", "fixes", element("span", "written", finding.text), ...offered);
  const verdict = element("div", "verdict", element("b", "", finding.percentage), finding.kind);
  return coloured(element("li", "", change, verdict), finding);
}
