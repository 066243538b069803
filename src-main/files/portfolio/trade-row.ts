import { formatDate, parseInstant } from '#shared/dates';
import { USD } from '#shared/fields';
import {
  parseTrade,
  TRADE_COLUMNS,
  TRADE_TYPES,
  type Trade,
  type TradeColumn,
  type TradeType,
} from '#shared/trade';
import type { Row } from '../input/grid';
import { quoted } from '../input/refusal';
import { checked, required, RowFault, type CellReader } from '../table/cells';
import { SUSPECT_RATE } from '../table/conventions';
import { splitCurrency } from '../table/header';
import { coinsPerPrice, parseInstrument, type Instrument } from '../table/instruments';
import { plainNumber, splitAmount } from '../table/numbers';
import { DAY_COUNT_WORDS, FREQUENCY_WORDS, readSymbol, Vocabulary } from '../table/words';
import {
  AMORTISATION_WORDS,
  NO_MATURITY,
  NO_SIDE,
  RATE_TYPE_WORDS,
  ROLL_WORDS,
  SETTLEMENT_WORDS,
  SIDE_WORDS,
  type PortfolioField,
} from './layout';
import { hasOwnTerms, impliedBy, type Implied, type Named } from './trade-type';

type Draft = Partial<Record<TradeColumn, string | number>>;
type ValueReader = (row: Row) => string | number | undefined;
/** A column, and its reader if the type has such a field. */
type Step = { name: TradeColumn; read?: ValueReader };

/** `side` and `quantity` are read together, and `id` and `type` before the rest. */
const PLAIN_COLUMNS = (Object.keys(TRADE_COLUMNS) as TradeColumn[]).filter(
  (name) => !['id', 'type', 'side', 'quantity'].includes(name),
);
/** Words in a header for whatever unit each trade has. */
const ANY_UNIT = /^(COINS?|UNITS?|CCY|NATIVE|NET|SIGNED)$/;
/** The types whose `rate` a desk calls the strike. */
const STRUCK_AT_RATE: TradeType[] = ['cap', 'floor', 'swaption'];
/** Amounts of these may be written with a dollar sign. */
const WRITTEN_AS_DOLLARS = /^USD[CT]?$/;
/** Only a put struck at several times the coin's price could cost more coins. */
const DEAREST_IN_COIN = 3;
const FIELDS = new Map(
  Object.values(TRADE_TYPES).map(({ type, fields }) => [
    type,
    new Map(fields.map((each) => [each.name, each])),
  ]),
);
const CHOICES: Partial<Record<TradeColumn, Vocabulary<string>>> = {
  frequency: FREQUENCY_WORDS,
  day_count: DAY_COUNT_WORDS,
  settlement: SETTLEMENT_WORDS,
  roll: ROLL_WORDS,
  rate_type: RATE_TYPE_WORDS,
  amortisation: AMORTISATION_WORDS,
};
for (const { name, choices } of Object.values(TRADE_TYPES).flatMap(({ fields }) => fields)) {
  if (choices) CHOICES[name] ??= new Vocabulary(Object.fromEntries(choices.map((each) => [each, ''])));
}

function setIfGiven(draft: Draft, name: TradeColumn, value: string | number | undefined): void {
  if (value !== undefined) draft[name] = value;
}

/** P is a put, or a payer for a type that has one. */
type SideCell = { text: string; word?: string; isP: boolean };

function sideIn(text: string | undefined): SideCell | null {
  if (text === undefined || NO_SIDE.test(text)) return null;
  return { text, word: SIDE_WORDS.find(text), isP: /^p$/i.test(text) };
}

/** Turns rows of a portfolio table into trades. */
export class TradeRowReader {
  /** The lines on which each column was filled to no purpose. */
  readonly unused = new Map<PortfolioField, number[]>();
  /** How many such cells there were. */
  ignoredCells = 0;
  /** The lines of options settled in coin whose average price cannot be in coin. */
  readonly dollarPremiums: number[] = [];
  private readonly byName?: (row: Row) => Instrument | undefined;
  private readonly steps = new Map<TradeType, Step[]>();
  private readonly stated: (row: Row) => Implied;
  private readonly sideReaders: { column: PortfolioField; read: (row: Row) => SideCell | null }[];
  /** The currency that the quantity's header names. */
  private readonly quantityUnit?: string;

  constructor(private readonly cells: CellReader<PortfolioField>) {
    const stated = (row: Row): Implied => impliedBy(cells, row, undefined);
    this.stated = cells.column('instrument') ? stated : cells.remembering('type', stated);
    if (cells.column('instrument'))
      this.byName = cells.remembering('instrument', (row) =>
        parseInstrument(cells.word(row, 'instrument') ?? ''),
      );
    this.sideReaders = (['side', 'direction'] as const)
      .filter((column) => cells.column(column))
      .map((column) => ({
        column,
        read: cells.remembering(column, (row) => sideIn(cells.word(row, column))),
      }));
    const unit = splitCurrency(cells.column('quantity')?.header ?? '')?.currency;
    this.quantityUnit = unit && !ANY_UNIT.test(unit) ? unit : undefined;
  }

  instrument(row: Row): Instrument | undefined {
    const instrument = this.byName?.(row);
    return instrument && !hasOwnTerms(this.cells, row, instrument) ? instrument : undefined;
  }

  read(row: Row, id: string, named: Named | undefined): Trade {
    const implied = named ? impliedBy(this.cells, row, named) : this.stated(row);
    const { type } = implied;
    const draft: Draft = { type, id };
    for (const { name, read } of this.stepsFor(type)) {
      if (!read) this.readUnused(row, name, draft);
      else if (!(named && (name === 'currency' || name === 'settlement'))) setIfGiven(draft, name, read(row));
    }
    if (type === 'inverse-future' || type === 'forward' || type === 'linear-perpetual')
      this.readEntryPrice(row, draft, named);
    if (type === 'loan') this.reviewLoan(row, draft);
    this.readPosition(row, draft);
    for (const name in implied)
      if (name !== 'type') this.impose(draft, name as TradeColumn, implied[name as TradeColumn]);
    this.checkQuantityUnit(row, draft, named);
    if (named) this.applyContract(row, draft, named);
    return checked(parseTrade(draft));
  }

  private readerOf(name: TradeColumn): ValueReader {
    const { cells } = this;
    switch (TRADE_COLUMNS[name]) {
      case 'text':
        return (row) => cells.text(row, name);
      case 'currency':
        return cells.remembering(name, (row) => cells.symbol(row, name));
      case 'number':
        return (row) => cells.number(row, name);
      case 'rate':
        return (row) => cells.rate(row, name);
      case 'ratio':
        return (row) => cells.number(row, name, cells.column(name)?.unit ?? 'fraction');
      case 'date':
        return cells.remembering(name, (row) => cells.date(row, name));
      case 'choice':
        return cells.remembering(name, (row) => cells.choice(row, name, CHOICES[name] as Vocabulary<string>));
    }
  }

  /** What to do with each column of a row of this type, worked out once. */
  private stepsFor(type: TradeType): Step[] {
    let steps = this.steps.get(type);
    if (steps) return steps;
    steps = PLAIN_COLUMNS.filter((name) => this.cells.column(name)).map((name) => ({
      name,
      read: FIELDS.get(type)?.has(name) ? this.readerFor(type, name) : undefined,
    }));
    this.steps.set(type, steps);
    return steps;
  }

  readerFor(type: TradeType, name: TradeColumn): ValueReader {
    const read = this.readerOf(name);
    const none = name === 'maturity' || name === 'expiry' ? NO_MATURITY[type] : undefined;
    return none ? (row) => (none.test(this.cells.word(row, name) ?? '') ? undefined : read(row)) : read;
  }

  /** A cell that the type has no field for is honoured or refused if it could change the trade, and else noted. */
  private readUnused(row: Row, name: TradeColumn, draft: Draft): void {
    const { cells } = this;
    const text = cells.word(row, name);
    if (text === undefined) return;
    const type = draft.type as TradeType;
    const uses = (field: TradeColumn): boolean => FIELDS.get(type)?.has(field) === true;
    const twin = name === 'expiry' ? 'maturity' : name === 'maturity' ? 'expiry' : undefined;
    if (twin && uses(twin) && !cells.word(row, twin))
      return setIfGiven(draft, twin, this.readerFor(type, name)(row));
    if (name === 'strike' && STRUCK_AT_RATE.includes(type) && !cells.word(row, 'rate')) {
      draft.rate = cells.number(row, name);
      if (Math.abs(draft.rate ?? 0) < SUSPECT_RATE || /[%p]/i.test(text)) return;
      throw new RowFault(name, `${quoted(text)} is a rate with no unit. Write it as 3.5% or 0.035.`);
    }
    if (name === 'spread' && uses('rate') && draft.rate === undefined)
      return setIfGiven(draft, 'rate', cells.rate(row, name));
    if (name === 'exercise' && uses('expiry')) {
      if (/^e(uro(pean)?)?$/i.test(text)) return;
      throw new RowFault(
        name,
        `only a swaption can be exercised early. Make it European, or leave the row out.`,
      );
    }
    if (name === 'counter' && type === 'inverse-future') {
      if (cells.symbol(row, name) === USD) return;
      throw new RowFault(
        name,
        `an inverse future is against USD, not ${quoted(text)}. Leave the cell empty.`,
      );
    }
    if (
      name === 'start' &&
      uses('expiry') &&
      uses('rate') &&
      cells.date(row, name) !== cells.date(row, 'expiry')
    ) {
      throw new RowFault(name, `what a ${type} delivers starts at its expiry. Leave the cell empty.`);
    }
    this.ignoredCells++;
    if (!this.unused.get(name)?.push(row.line)) this.unused.set(name, [row.line]);
  }

  private reviewLoan(row: Row, draft: Draft): void {
    // In a table with no other rate, "spread" is the rate, as it is for every other type.
    if (!this.cells.column('rate') && draft.spread !== undefined) {
      draft.rate = draft.spread;
      delete draft.spread;
    }
    // A tape often gives what the collateral is worth, which would make the LTV far too low.
    const written = this.cells.word(row, 'collateral_quantity');
    const pledged = written?.includes('$') && this.cells.symbol(row, 'collateral');
    if (!pledged || WRITTEN_AS_DOLLARS.test(pledged)) return;
    throw new RowFault(
      'collateral_quantity',
      `${quoted(written ?? '')} is in dollars. Give the amount in ${pledged}.`,
    );
  }

  private readEntryPrice(row: Row, draft: Draft, named: Named | undefined): void {
    draft.strike ??= this.cells.number(row, 'entry_price');
    if (draft.strike !== undefined || (draft.type === 'forward' && !named)) return;
    const cause =
      'a future is valued against its entry price, which is missing. Give it under "strike" or "average price".';
    throw new RowFault(this.cells.column('entry_price') ? 'entry_price' : 'strike', cause);
  }

  /** Either of `side` and `direction` may hold the type's side, or say whether the trade is long or short. */
  private readPosition(row: Row, draft: Draft): void {
    const { cells } = this;
    const quantity = required('quantity', cells.number(row, 'quantity'));
    draft.quantity = quantity;
    for (const { column, read } of this.sideReaders) {
      const said = read(row);
      if (!said) continue;
      const { text } = said;
      const sides = FIELDS.get(draft.type as TradeType)?.get('side')?.choices;
      const word = said.isP && sides?.includes('payer') ? 'payer' : said.word;
      if (word === 'short') {
        draft.quantity = 0 - Math.abs(quantity);
      } else if (word === 'long') {
        if (quantity < 0)
          throw new RowFault(
            column,
            `${quoted(text)} contradicts the negative quantity. Correct one of them.`,
          );
      } else if (word && sides?.includes(word) && (draft.side ?? word) === word) {
        draft.side = word;
      } else {
        const allowed = sides ? sides.join(' or ') : 'buy or sell, or the sign of the quantity';
        throw new RowFault(column, `${quoted(text)} does not suit the type ${draft.type}. Use ${allowed}.`);
      }
    }
  }

  private applyContract(row: Row, draft: Draft, { instrument, contract: { scale, counter } }: Named): void {
    if (scale !== 1) draft.quantity = Number((Number(draft.quantity) * scale).toPrecision(12));
    const paid = draft.type === 'option' ? this.cells.number(row, 'entry_price') : undefined;
    if (!paid || draft.premium !== undefined) return;
    const isInDollars = splitCurrency(this.cells.column('entry_price')?.header ?? '')?.currency === USD;
    if (counter || (paid <= DEAREST_IN_COIN && !isInDollars))
      draft.premium = Number((paid / coinsPerPrice(instrument)).toPrecision(15));
    else this.dollarPremiums.push(row.line);
  }

  private checkQuantityUnit(row: Row, { type, currency }: Draft, named: Named | undefined): void {
    const unit = type === 'inverse-future' || named?.contract.unit === 'dollars' ? USD : currency;
    if (unit === undefined) return;
    const written = this.cells.word(row, 'quantity') ?? '';
    const isCounted = named?.contract.unit === 'contracts';
    if (
      !named &&
      (this.quantityUnit ?? unit) === unit &&
      !Number.isNaN(plainNumber(written, this.cells.table.conventions.decimal))
    )
      return;
    const own = written.charAt(written.length - 1) > '9' ? splitAmount(written)?.currency : undefined;
    const suits =
      own === undefined
        ? isCounted ||
          ((this.quantityUnit ?? unit) === unit &&
            !/[%p]/i.test(written) &&
            (!written.includes('$') || WRITTEN_AS_DOLLARS.test(String(unit))))
        : !isCounted && (readSymbol(own) === unit || (unit === USD && own === named?.contract.counter));
    if (suits) return;
    throw new RowFault(
      'quantity',
      `${quoted(written)} has the wrong unit, here or in its header. Give the amount in ${unit}.`,
    );
  }

  private impose(draft: Draft, name: TradeColumn, value: string | number | undefined): void {
    const given = draft[name];
    const comparable =
      TRADE_COLUMNS[name] === 'date' && given ? formatDate(parseInstant(String(given))) : given;
    if (given !== undefined && comparable !== value) {
      throw new RowFault(
        name,
        `${given} contradicts the row's instrument or type, which has ${value ?? 'none'}. Correct one of them.`,
      );
    }
    setIfGiven(draft, name, value);
  }
}
