// Most rows of a large book differ from an earlier one only in their id, amounts, dates and names. Such a row is a copy
// of that one's trade with its own cells put in, and each spelling of those is read and checked once. The rules stay in
// `TradeRowReader`, which reads the first row of each pattern and every row that is in any doubt.
import { LIMITS } from '#shared/limits';
import {
  fitsField,
  inconsistency,
  TRADE_COLUMNS,
  type Trade,
  type TradeColumn,
  type TradeFields,
} from '#shared/trade';
import type { Row } from '../input/grid';
import { unlessFaulty, type CellReader } from '../table/cells';
import type { Spellings } from '../table/spellings';
import type { PortfolioField } from './layout';
import type { TradeRowReader } from './trade-row';

type Value = string | number;

/** A column that varies among like rows, as one type of trade reads it. */
interface Term {
  name: TradeColumn;
  spellings: Uint32Array;
  /** By spelling. */
  values: (Value | undefined)[];
  /** Undefined if the row must be read in full. */
  read(row: Row): Value | undefined;
}

interface Example {
  trade: Trade;
  terms: Term[];
}

const FEWEST_ROWS = 100;
const MOST_EXAMPLES = 10_000;
const VARYING_KINDS: readonly string[] = ['text', 'number', 'rate', 'ratio', 'date'];
/** An amount that names a unit must be checked against the rest of its row. */
const BARE_AMOUNT = /^[-\d.,' ()]+$/;
const [EMPTY, FILLED, NEGATIVE, STATES] = [0, 1, 2, 3];

const isVarying = (field: PortfolioField): field is TradeColumn =>
  VARYING_KINDS.includes(TRADE_COLUMNS[field as TradeColumn]);

/** Puts one more digit, in the base `count`, on each row's pattern. */
function addDigit(patterns: Float64Array, spellings: Uint32Array, digits: Uint32Array, count: number): void {
  for (let at = 0; at < patterns.length; at++) patterns[at] = patterns[at] * count + digits[spellings[at]];
}

export class LikeRows {
  private readonly rows: readonly Row[];
  private readonly varying: (Spellings & { name: TradeColumn; states: Uint32Array })[] = [];
  /** Rows with one pattern have the same words, the same cells empty and the same sign. Absent if there are too many. */
  private readonly patterns?: Float64Array;
  private readonly examples = new Map<number, Example>();
  private readonly terms = new Map<string, Term>();

  /** The table must give each trade's terms in columns, and be long enough for examples to pay. */
  static suits(cells: CellReader<PortfolioField>): boolean {
    return !cells.column('instrument') && cells.table.rows.length >= FEWEST_ROWS;
  }

  constructor(
    private readonly cells: CellReader<PortfolioField>,
    private readonly reader: TradeRowReader,
  ) {
    const { columns, spellings } = cells.table;
    this.rows = spellings.rows;
    const patterns = new Float64Array(this.rows.length);
    let possible = 1;
    for (const { field, index } of columns) {
      if (field === null || field === 'id') continue;
      const { numbers, firstRows } = spellings.of(index);
      const varies = isVarying(field);
      const digits = firstRows.map((at, number) => (varies ? this.stateOf(this.rows[at], field) : number));
      if (varies) this.varying.push({ name: field, numbers, firstRows, states: digits });
      if (digits.every((digit) => digit === digits[0])) continue;
      const count = varies ? STATES : digits.length;
      addDigit(patterns, numbers, digits, count);
      possible *= count;
    }
    if (Number.isSafeInteger(possible)) this.patterns = patterns;
  }

  /** The trade in the table's row `at`. Throws what `TradeRowReader` would. */
  read(at: number, id: string): Trade {
    const example = this.patterns && this.examples.get(this.patterns[at]);
    return (example && this.copy(example, at, id)) ?? this.readInFull(at, id, example === undefined);
  }

  private stateOf(row: Row, name: TradeColumn): number {
    const { cells } = this;
    if ((TRADE_COLUMNS[name] === 'text' ? cells.text(row, name) : cells.word(row, name)) === undefined)
      return EMPTY;
    return name === 'quantity' && (cells.numberIfAny(row, name) ?? 0) < 0 ? NEGATIVE : FILLED;
  }

  private copy({ trade: model, terms }: Example, at: number, id: string): Trade | undefined {
    if (id.length > LIMITS.textLength) return undefined;
    const trade = { ...model };
    trade.id = id;
    for (let i = 0; i < terms.length; i++) {
      const { name, spellings, values } = terms[i];
      const value = (values[spellings[at]] ??= terms[i].read(this.rows[at]));
      if (value === undefined) return undefined;
      (trade as Record<string, Value>)[name] = value;
    }
    return inconsistency(trade) ? undefined : trade;
  }

  private readInFull(at: number, id: string, isNew: boolean): Trade {
    const { reader, patterns, examples } = this;
    const ignored = reader.ignoredCells;
    const trade = reader.read(this.rows[at], id, undefined);
    if (patterns && isNew && reader.ignoredCells === ignored && examples.size < MOST_EXAMPLES) {
      const terms = this.termsOf(trade, at);
      if (terms) examples.set(patterns[at], { trade, terms });
    }
    return trade;
  }

  /** Undefined unless each filled cell went into the field of its own name, as it is or with its sign turned. */
  private termsOf(trade: Trade, at: number): Term[] | undefined {
    const [row, fields]: [Row, TradeFields] = [this.rows[at], trade];
    const terms: Term[] = [];
    for (const column of this.varying) {
      const { name } = column;
      const state = column.states[column.numbers[at]];
      if (state === EMPTY) continue;
      if (fields[name] === undefined) return undefined;
      const term = this.termFor(trade, column, name === 'quantity' && state === FILLED && trade.quantity < 0);
      if (term.read(row) !== fields[name]) return undefined;
      terms.push(term);
    }
    return terms;
  }

  private termFor({ type }: Trade, column: Spellings & { name: TradeColumn }, isShort: boolean): Term {
    const { name, numbers, firstRows } = column;
    const key = `${type} ${name} ${isShort}`;
    const known = this.terms.get(key);
    if (known) return known;
    const readCell = this.reader.readerFor(type, name);
    const isAmount = TRADE_COLUMNS[name] === 'number';
    const read = (row: Row): Value | undefined => {
      if (isAmount && !BARE_AMOUNT.test(this.cells.word(row, name) ?? '')) return undefined;
      const written = unlessFaulty(() => readCell(row));
      // A quantity of zero does not show whether its row is short.
      if (written === undefined || (name === 'quantity' && written === 0)) return undefined;
      const value = isShort ? 0 - Number(written) : written;
      return fitsField(type, name, value) ? value : undefined;
    };
    const term = {
      name,
      spellings: numbers,
      values: new Array<Value | undefined>(firstRows.length).fill(undefined),
      read,
    };
    this.terms.set(key, term);
    return term;
  }
}
