// The card that opens at a word: the message, what the words mean, the deciding environment, its counts and the fixes.
import { coloured, element, fixButtons } from "./elements.js";

const GAP = 8;

export const card = document.querySelector("#card");

export function fillCard(finding, text, fix) {
  const { environment, evidence, meanings } = finding;
  const part = (selector) => card.querySelector(selector);
  part(".message").textContent = finding.message;
  part(".likelihood").textContent = `${finding.percentage} likely · ${finding.kind}`;
  part(".environment").replaceChildren(
    element("span", "", text.slice(environment.start, finding.start)),
    element("b", "", finding.text),
    element("span", "", text.slice(finding.end, environment.end)),
  );
  part(".meanings").replaceChildren(
    ...meanings.map(({ word, meaning }) => element("div", "", element("dt", "", word), element("dd", "", meaning))),
  );
  part(".evidence").textContent = evidence;
  part(".fixes").replaceChildren(...fixButtons(finding, fix));
  coloured(card, finding);
}

/** Puts the card under the mark, or over it where there is no room. Hides it if the mark is scrolled out of `frame`. */
export function placeCard(mark, frame) {
  const word = mark?.getBoundingClientRect();
  const visible = frame.getBoundingClientRect();
  card.hidden = !word || word.bottom < visible.top || word.top > visible.bottom;
  if (card.hidden) return;
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = word.bottom + 2 * GAP + card.offsetHeight <= clientHeight;
  const fitsAbove = word.top - 2 * GAP - card.offsetHeight >= 0;
  card.style.top = `${fitsBelow || !fitsAbove ? word.bottom + GAP : word.top - GAP - card.offsetHeight}px`;
  // Within the frame it leaves the list of findings free.
  const rightmost = Math.min(clientWidth, visible.right) - card.offsetWidth - GAP;
  card.style.left = `${Math.max(GAP, Math.min(word.left - 2 * GAP, rightmost))}px`;
}
