import type { Cell, Row, Speller } from '../input/grid';

/** A column by the different ways that its cells are written, so that each need be read only once. */
export interface Spellings {
  /** Each row's spelling. They are numbered in the order that they first appear. */
  numbers: Uint32Array;
  /** For each spelling, the first row that has it. */
  firstRows: Uint32Array;
}

/** Room for forty years of dates, in a table that stays in the processor's cache. */
const MOST_KNOWN = 2 ** 14;
const MOST_PROBES = 8;
/** Three words of 32 bits hold this many characters of 8, after a leading 1 that tells their count. */
const LONGEST_SPAN = 11;

class Dictionary implements Speller {
  count = 0;
  private readonly cells = new Map<Cell, number>();
  /** Open addressing: each slot holds a span's three words, and its number, counted from 1. */
  private readonly slots: Int32Array;
  private readonly shift: number;

  constructor(rows: number) {
    const bits = Math.ceil(Math.log2(2 * Math.min(rows + 1, MOST_KNOWN)));
    this.slots = new Int32Array(4 * (2 ** bits + MOST_PROBES));
    this.shift = 32 - bits;
  }

  ofCell(cell: Cell): number {
    const known = this.cells.get(cell);
    if (known !== undefined) return known;
    if (this.count < MOST_KNOWN) this.cells.set(cell, this.count);
    return this.count++;
  }

  ofSpan(text: string, start: number, end: number): number {
    if (end - start > LONGEST_SPAN) return -1;
    let high = 0;
    let middle = 0;
    let low = 1;
    for (let at = start; at < end; at++) {
      const code = text.charCodeAt(at);
      if (code > 0xff) return -1;
      high = (high << 8) | (middle >>> 24);
      middle = (middle << 8) | (low >>> 24);
      low = (low << 8) | code;
    }
    const { slots } = this;
    const hash = Math.imul(low ^ Math.imul(middle ^ Math.imul(high, 0x85ebca6b), 0xc2b2ae35), 0x9e3779b1);
    let slot = 4 * (hash >>> this.shift);
    for (const last = slot + 4 * MOST_PROBES; slot < last && slots[slot + 3] > 0; slot += 4)
      if (slots[slot] === low && slots[slot + 1] === middle && slots[slot + 2] === high)
        return slots[slot + 3] - 1;
    if (this.count < MOST_KNOWN) {
      slots[slot] = low;
      slots[slot + 1] = middle;
      slots[slot + 2] = high;
      slots[slot + 3] = this.count + 1;
    }
    return this.count++;
  }
}

/** Kept apart from the code around it, which would undo the loop's optimisation each time that it ends. */
function spellEach(
  rows: readonly Row[],
  index: number,
  speller: Speller,
  { numbers, firstRows }: Spellings,
): void {
  for (let at = 0, next = 0; at < rows.length; at++) {
    numbers[at] = rows[at].spell(index, speller);
    if (numbers[at] === next) firstRows[next++] = at;
  }
}

/** Cells with one number are alike. In a column of very many spellings, a late one may get several numbers. */
export function spellingsOf(rows: readonly Row[], index: number): Spellings {
  const dictionary = new Dictionary(rows.length);
  const [numbers, firstRows] = [new Uint32Array(rows.length), new Uint32Array(rows.length)];
  spellEach(rows, index, dictionary, { numbers, firstRows });
  return { numbers, firstRows: firstRows.subarray(0, dictionary.count) };
}

/** The spellings of some rows' columns, each found when it is first asked for. */
export class ColumnSpellings {
  private readonly found = new Map<number, Spellings>();

  constructor(readonly rows: readonly Row[]) {}

  of(index: number): Spellings {
    const spellings = this.found.get(index) ?? spellingsOf(this.rows, index);
    this.found.set(index, spellings);
    return spellings;
  }

  /** The first row with each spelling, in order. */
  examples(index: number): readonly Row[] {
    const { firstRows } = this.of(index);
    return firstRows.length === this.rows.length ? this.rows : Array.from(firstRows, (at) => this.rows[at]);
  }
}
