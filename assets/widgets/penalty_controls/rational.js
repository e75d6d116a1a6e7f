// Exact fractions { n, d } of BigInts. The verdicts turn on equality, which floats cannot be trusted with.

const NUMBER = /^([+-]?)(?:(\d{1,60})\/(\d{1,60})|(?=\.?\d)(\d{0,20})\.?(\d{0,20})(?:e([+-]?\d{1,2}))?)$/i;
const DECIMALS = 9;
const BILLION = 10n ** BigInt(DECIMALS);

const gcd = (a, b) => (b ? gcd(b, a % b) : a < 0n ? -a : a);

export function fraction(numerator, denominator = 1) {
  const [n, d] = [BigInt(numerator), BigInt(denominator)];
  const divisor = gcd(n, d) * (d < 0n ? -1n : 1n);
  return { n: n / divisor, d: d / divisor };
}

export const ONE = fraction(1);
export const toNumber = ({ n, d }) => Number(n) / Number(d);
export const compare = (a, b) => Math.sign(Number(a.n * b.d - b.n * a.d));
export const largest = (values) => values.reduce((best, value) => (compare(value, best) > 0 ? value : best));
export const divided = ({ n, d }, by) => fraction(n, d * BigInt(by));

/** p0 + p1·c1 + p2·c2 for whole numbers p. */
export const combine = ([p0, p1, p2], { c1, c2 }) =>
  fraction(BigInt(p0) * c1.d * c2.d + BigInt(p1) * c1.n * c2.d + BigInt(p2) * c2.n * c1.d, c1.d * c2.d);

/** A QUBO's coefficient from its four parts, as `evaluate` in mkcs_core/qubo/matrix.py. */
export const coefficient = (parts, point) => divided(combine(parts, point), parts[3]);

/** Reads 1.5, 1,5 or 3/2, as `parse_penalty` does; null for anything else. */
export function parse(given) {
  const text = String(given).trim();
  const match = !/^[1-9]\d{0,2},\d{3}$/.test(text) && NUMBER.exec(text.replace(",", "."));
  if (!match) return null;
  const [, sign, numerator, denominator, whole, decimals, exponent = 0] = match;
  if (numerator) return BigInt(denominator) ? fraction(sign + numerator, denominator) : null;
  const [digits, shift] = [BigInt(sign + whole + decimals), Number(exponent) - decimals.length];
  return shift < 0 ? fraction(digits, 10n ** BigInt(-shift)) : fraction(digits * 10n ** BigInt(shift));
}

/** A decimal where that is exact, else a fraction: the text that links hold. */
export function format({ n, d }) {
  if (BILLION % d) return `${n}/${d}`;
  const digits = String(((n < 0n ? -n : n) * BILLION) / d).padStart(DECIMALS + 1, "0");
  return `${n < 0n ? "-" : ""}${digits.slice(0, -DECIMALS)}.${digits.slice(-DECIMALS)}`.replace(/\.?0*$/, "");
}

/** For reading: a true minus sign, and a decimal in place of an unwieldy fraction. */
export function show(value) {
  const text = format(value);
  return (text.includes("/") && value.d > 99n ? `${toNumber(value).toFixed(3)}…` : text).replace("-", "−");
}
