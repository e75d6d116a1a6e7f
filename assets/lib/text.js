// Numbers and labels as words, as mkcs_app/text.py writes them.

/** With commas between the thousands, whatever the browser's language. */
export const grouped = (number) => number.toLocaleString("en");

export const counted = (count, noun, plural = `${noun}s`) => `${grouped(count)} ${count === 1 ? noun : plural}`;

/** At most `length` characters, of which the last marks a cut. */
export function shortened(text, length) {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}
