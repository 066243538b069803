import type { ReadOptions } from '#shared/importing';

export type Decimal = NonNullable<ReadOptions['decimal']>;
export type RateUnit = NonNullable<ReadOptions['rateUnit']>;

/** A number as written, before its decimal mark is known. */
export interface Numeral {
  negative: boolean;
  /** Digits and their separators. */
  digits: string;
  exponent?: number;
  unit?: RateUnit;
}

const NUMERAL =
  /^([-+]?) ?(?:(?:US)?\$ ?(-?))?([\d.,](?:[\d., ]*[\d.,])?)(?:e([-+]?\d{1,3}))? ?(%|bps?|\$)?(-?)$/i;
const POWERS: Record<RateUnit, number> = { fraction: 0, percent: -2, bp: -4 };

const ungrouped = (mark: string): RegExp => new RegExp(`^(?=.*\\d)(\\d*)(?:[${mark}](\\d*))?$`);
/** Groups of three, or India's groups of two before the last. */
const inGroups = (mark: string, group: string): RegExp =>
  new RegExp(
    `^([1-9]\\d{0,2}(?:(?:[${group}]\\d{3})+|(?: \\d{3})+)|[1-9]\\d?(?:[${group}]\\d\\d)+[${group}]\\d{3})(?:[${mark}](\\d*))?$`,
  );
const PATTERNS = {
  point: { ungrouped: ungrouped('.'), inGroups: inGroups('.', ',') },
  comma: { ungrouped: ungrouped(','), inGroups: inGroups(',', '.') },
};

const [MINUS, PERCENT, ZERO] = [45, 37, 48];
export const MARKS: Record<Decimal, string> = { point: '.', comma: ',' };
/** Up to this many digits are held exactly, as is their power of ten, so one division rounds correctly. */
const EXACT_DIGITS = 15;
const TENS = Array.from({ length: EXACT_DIGITS - POWERS.bp }, (_, power) => Number(`1e${power}`));

/**
 * The quick way with what most cells hold: digits, perhaps with a minus sign and a decimal mark. Else NaN. A rate, for
 * which `bareUnit` is given, may have a percent sign too.
 */
export function plainNumber(text: string, decimal: Decimal = 'point', bareUnit?: RateUnit): number {
  const mark = MARKS[decimal].charCodeAt(0);
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  const end = bareUnit && text.charCodeAt(text.length - 1) === PERCENT ? text.length - 1 : text.length;
  let digits = 0;
  let places = 0;
  for (let at = first; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) digits = digits * 10 + (code - ZERO);
    else if (code === mark && places === 0 && at > first && at < end - 1) places = end - 1 - at;
    else return NaN;
  }
  if (end === first) return NaN;
  const power = end < text.length ? POWERS.percent : bareUnit ? POWERS[bareUnit] : 0;
  if (end - first > EXACT_DIGITS) return Number(`${text.slice(0, end).replace(',', '.')}e${power}`) + 0;
  const size = digits / TENS[places - power];
  return first ? 0 - size : size;
}

export function parseNumeral(text: string): Numeral | undefined {
  if (text.length > 400) return undefined;
  const tidy = text
    .replace(/[\uff00-\uffef]/g, (fullWidth) => fullWidth.normalize('NFKC'))
    .replace(/[\u2212\u2010-\u2014]/g, '-')
    .replace(/^'/, '')
    .replace(/[\s'’]+/g, ' ');
  const bracketed = /^(\$?) ?\( ?(.*?) ?\) ?(%?)$/.exec(tidy);
  const parts = NUMERAL.exec(bracketed ? bracketed.slice(1).join('') : tidy);
  if (!parts) return undefined;
  const [, sign, signAfterDollar, digits, exponent, suffix = '$', trailingSign] = parts;
  const signs = [sign, signAfterDollar, trailingSign, bracketed && '-'].filter(Boolean);
  if (signs.length > 1) return undefined;
  return {
    negative: signs[0] === '-',
    digits,
    exponent: exponent === undefined ? undefined : Number(exponent),
    unit: suffix === '$' ? undefined : suffix === '%' ? 'percent' : 'bp',
  };
}

/** `2 BTC` is `2`, of BTC. */
export function splitAmount(text: string): { figure: string; currency: string } | undefined {
  const parts = text.length > 100 ? null : /^(.*[\d)]) ?([A-Z]{3,6})$/.exec(text);
  return parts && parts[2] !== 'BPS' ? { figure: parts[1], currency: parts[2] } : undefined;
}

/**
 * Undefined if the separators do not suit `decimal`. `bareUnit` is given for a rate, and applies unless the numeral
 * has its own. The unit moves the exponent, so that 3.5% is exactly the double that 0.035 is.
 */
export function valueOf(numeral: Numeral, decimal: Decimal, bareUnit?: RateUnit): number | undefined {
  const unit = numeral.unit ?? bareUnit;
  // No rate runs to thousands of percent, so 3.125% has decimals, not groups.
  const mayGroup = numeral.exponent === undefined && (unit === undefined || unit === 'bp');
  const { ungrouped, inGroups } = PATTERNS[decimal];
  const parts = ungrouped.exec(numeral.digits) ?? (mayGroup ? inGroups.exec(numeral.digits) : null);
  if (!parts) return undefined;
  const power = (numeral.exponent ?? 0) + POWERS[unit ?? 'fraction'];
  const size = Number(`0${parts[1].replace(/\D/g, '')}.${parts[2] ?? ''}e${power}`);
  if (!Number.isFinite(size)) return undefined;
  return numeral.negative ? 0 - size : size;
}

/** A spreadsheet's number in the given unit, as a fraction. */
export function scaled(value: number, unit: RateUnit): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + POWERS[unit]}`);
}
