// The edge list as text: one edge a line. It never guesses, since it is read again after every keystroke.

const TOKEN = /"(?:[^"]|"")*"|-+>?|[–—→]|[,;\t]|[^\s"()[\]{},;:–—→-]+|\S/g;
const isLink = (token) => /^[-–—→]/.test(token);
const isComma = (token) => /^[,;\t]/.test(token);

const written = (label) => (/^[\p{L}\p{N}_.]+$/u.test(label) ? label : `"${label.replaceAll('"', '""')}"`);

export function edgeText({ labels, edges }) {
  const joined = new Set(edges.flat());
  const sorted = edges.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  const lines = [...sorted, ...[...labels.keys()].filter((v) => !joined.has(v)).map((v) => [v])];
  return lines.map((ends) => `${ends.map((v) => written(labels[v])).join(" - ")}\n`).join("");
}

function split(tokens, isSeparator) {
  const groups = [[]];
  for (const token of tokens) isSeparator(token) ? groups.push([]) : groups.at(-1).push(token);
  return groups;
}

const nameOf = (words) =>
  words
    .map((word) => (word[0] === '"' ? word.slice(1, -1).replaceAll('""', '"') : word))
    .join(" ")
    .trim()
    .normalize();

/** The paths on one line, each a list of names. Throws a sentence if the line makes no sense. */
function paths(line) {
  const tokens = line.trim().match(TOKEN) ?? [];
  const stray = tokens.find((token) => /^["()[\]{}:]$/.test(token));
  if (stray)
    throw new SyntaxError(
      stray === '"' ? "a quotation mark is never closed." : `put a name that holds “${stray}” in quotation marks.`,
    );
  const items = split(tokens, isComma).filter((item) => item.length);
  if (tokens.some(isLink)) {
    const found = items.map((item) => split(item, isLink).map(nameOf));
    if (found.some((path) => path.length < 2))
      throw new SyntaxError("put a name that holds a dash in quotation marks.");
    return found;
  }
  const names = items.length > 1 ? items.map(nameOf) : (items[0] ?? []).map((word) => nameOf([word]));
  if (names.length > 2) throw new SyntaxError("an edge has two ends. Write it as a - b.");
  return [names];
}

/** Gives { names, pairs, remark }, or { fault } with the line and the cause. */
export function readEdgeText(text, maxLabelLength) {
  const [names, pairs] = [new Set(), new Map()];
  let remark = /->|→/.test(text.replace(/"[^"]*"/g, "")) ? "Directions are dropped." : "";
  for (const [index, line] of text.toWellFormed().split("\n").entries()) {
    try {
      for (const path of paths(line)) {
        if (path.includes("")) throw new SyntaxError("an edge lacks one of its ends.");
        if (path.some((name) => name.length > maxLabelLength))
          throw new SyntaxError(`a name has at most ${maxLabelLength} characters.`);
        path.forEach((name) => names.add(name));
        for (const pair of path.slice(1).map((name, i) => [path[i], name].sort())) {
          if (pair[0] === pair[1]) throw new SyntaxError(`${pair[0]} cannot be joined to itself.`);
          if (pairs.has(pair.join("\n"))) remark = `Line ${index + 1} repeats an edge, which counts once.`;
          pairs.set(pair.join("\n"), pair);
        }
      }
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      return { fault: `Line ${index + 1}: ${error.message}` };
    }
  }
  return { names, pairs: [...pairs.values()], remark };
}
