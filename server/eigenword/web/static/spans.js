// Keeping findings on their words. In the page an offset counts UTF-16 units; the server counts code points.

export function inUtf16(findings, text) {
  const offsets = [0];
  for (const character of text) offsets.push(offsets.at(-1) + character.length);
  return findings.map((finding) => moved(finding, (offset) => offsets[offset]));
}

/** The findings that an edit left untouched, at their new places. They stand in until the server answers. */
export function afterEdit(findings, before, after) {
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  while (start < shortest && before[start] === after[start]) start++;
  let kept = 0;
  while (kept < shortest - start && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  const end = before.length - kept;
  const shift = (offset) => (offset >= end ? offset + after.length - before.length : Math.min(offset, start));
  const untouched = findings.filter((finding) => finding.end < start || finding.start > end);
  return untouched.map((finding) => moved(finding, shift));
}

function moved(finding, place) {
  const move = (span) => ({ ...span, start: place(span.start), end: place(span.end) });
  return { ...move(finding), environment: move(finding.environment) };
}
