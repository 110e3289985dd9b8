// The parts that the text, the card and the list share. Strings become text nodes, never markup.

export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function coloured(made, finding) {
  made.dataset.severity = finding.severity;
  made.style.setProperty("--likelihood", finding.likelihood);
  return made;
}

export function fixButtons(finding, fix) {
  return finding.replacements.map((replacement) => {
    const button = element("button", "", replacement || "Delete");
    button.ariaLabel = replacement ? `Replace “${finding.text}” with “${replacement}”` : `Delete “${finding.text}”`;
    button.addEventListener("click", () => fix(finding, replacement));
    return button;
  });
}
