import type { DayCount, Frequency } from '#shared/fields';

const PLAIN = /^[ -~]*$/;

/** Text without its case, accents, spaces and punctuation, for matching against lists of names. */
export function simplified(text: string): string {
  // The pattern of all letters is slow to compile, and most files never need it.
  if (PLAIN.test(text)) return text.toLowerCase().replace(/[^a-z\d]/g, '');
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** A closed set of values, each with the other words that people use for it. */
export class Vocabulary<Value extends string> {
  readonly values: Value[];
  private readonly meanings = new Map<string, Value>();

  /** Synonyms are separated by commas. */
  constructor(synonyms: Record<Value, string>) {
    this.values = Object.keys(synonyms) as Value[];
    for (const value of this.values) {
      this.meanings.set(value, value);
      for (const word of [value, ...synonyms[value].split(',')]) this.meanings.set(simplified(word), value);
    }
    this.meanings.delete('');
  }

  find(text: string): Value | undefined {
    return this.meanings.get(text) ?? this.meanings.get(simplified(text));
  }
}

export const FREQUENCY_WORDS = new Vocabulary<Frequency>({
  '1M': 'M, monthly, month, 1 month, 1 mo',
  '3M': 'Q, quarterly, quarter, qtr, qtrly, 3 months, 3 month, 3 mo',
  '6M': 'S, SA, semi, semi-annual, semi-annually, half-yearly, 6 months, 6 month, 6 mo',
  '1Y': 'A, Y, annual, annually, yearly, 12M, 12 months, 1 year, 1 yr',
  once: 'at maturity, maturity, bullet, single, term',
});

export const DAY_COUNT_WORDS = new Vocabulary<DayCount>({
  'ACT/365': 'actual/365, A/365, ACT/365F, A/365F, actual/365F, ACT/365 fixed, actual/365 fixed',
  'ACT/360': 'actual/360, A/360',
  '30/360': 'bond basis, 30/360 bond basis, 30/360 ISDA',
});

const SYMBOLS = new Vocabulary({
  BTC: 'XBT, bitcoin',
  ETH: 'ether, ethereum',
  USD: 'dollar, dollars, US dollar',
});

/** Upper case, except for symbols such as stETH whose case is part of the name. */
export function readSymbol(text: string): string {
  if (text === '$' || text === 'US$') return 'USD';
  return SYMBOLS.find(text) ?? (/^[a-z]+[A-Z]{2}/.test(text) ? text : text.toUpperCase());
}

/** Whether one slip of the fingers, or two in a long word, turns one text into the other. */
export function isNearly(a: string, b: string): boolean {
  const within = (i: number, j: number, slips: number): boolean => {
    while (i < a.length && a[i] === b[j]) [i, j] = [i + 1, j + 1];
    if (i >= a.length && j >= b.length) return true;
    if (slips === 0) return false;
    return within(i + 1, j, slips - 1) || within(i, j + 1, slips - 1) || within(i + 1, j + 1, slips - 1);
  };
  return b.length > 4 && within(0, 0, b.length > 6 ? 2 : 1);
}
