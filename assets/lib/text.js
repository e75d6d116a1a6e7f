// Numbers and labels as words, as mkcs_app/text.py writes them.

/** With commas between the thousands, whatever the browser's language. */
export const grouped = (number) => number.toLocaleString("en");

export const counted = (count, noun, plural = `${noun}s`) => `${grouped(count)} ${count === 1 ? noun : plural}`;

/** At most `length` characters, of which the last marks a cut. */
export function shortened(text, length) {
  const characters = [...text];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

const FLOAT_NOISE = 1e-12;

/** A share to `digits` decimals, or to more where it would wrongly read as 0% or 100%, as in mkcs_core/wording.py. */
export function percent(share, digits = 0, { mostDigits = 3 } = {}) {
  const [sign, size] = [share < -FLOAT_NOISE ? "−" : "", Math.abs(share)];
  const isWhole = Math.min(size, Math.abs(size - 1)) <= FLOAT_NOISE;
  const most = Math.max(digits, mostDigits);
  for (let decimals = digits; decimals <= most; decimals++) {
    const text = (100 * size).toFixed(decimals);
    if (isWhole || ![0, 100].includes(Number(text))) return `${sign}${text}%`;
  }
  const bound = size < 0.5 ? 10 ** -most : 100 + Math.sign(size - 1) * 10 ** -most;
  return `${100 * share < Math.sign(share) * bound ? "<" : ">"}${sign}${bound.toFixed(most)}%`;
}
