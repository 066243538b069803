// Deribit's transaction log lists events, not positions. Its trades are netted here, at their average prices.
import { parseInstant } from '#shared/dates';
import type { PortfolioReading, ReadOptions } from '#shared/importing';
import { parseTrade } from '#shared/trade';
import { counted } from '#shared/wording';
import type { Grids } from '../input/content';
import type { Grid, Row } from '../input/grid';
import { fileProblem, quoted } from '../input/refusal';
import { CellReader, checked, required, RowFault, unlessFaulty } from '../table/cells';
import type { Layout } from '../table/header';
import { NOT_AN_INSTRUMENT, parseInstrument, type Instrument } from '../table/instruments';
import { openTable } from '../table/table';
import { plainContract } from './contracts';
import type { LogKind } from './events';
import { addBadRow, checkCount, describeColumns, emptyReading } from './reading';
import { impliedByName } from './trade-type';

const FIELDS = {
  instrument: { names: 'instrument name' },
  type: { names: '' },
  side: { names: 'direction' },
  amount: { kind: 'number', names: 'size' },
  base_amount: { kind: 'number', names: '' },
  position: { kind: 'number', names: '' },
  price: { kind: 'number', names: '' },
  sequence: { kind: 'number', names: 'user seq' },
  id: { kind: 'number', names: '' },
  date: { kind: 'date', names: 'timestamp, time' },
} as const;
type Field = keyof typeof FIELDS;
const LAYOUT: Layout<Field> = { fields: FIELDS, keys: ['type', 'instrument'] };

/** Sums of sizes such as 0.1 are rounded to this many decimals, so that a closed position is exactly 0. */
const DECIMALS = 8;
const rounded = (size: number): number => Number(size.toFixed(DECIMALS));

interface Holding {
  instrument: Instrument;
  /** Its latest row. */
  row: Row;
  size: number;
  /** NaN while it holds anything whose purchase the log does not show. */
  average: number;
  fault?: { row: Row; fault: unknown };
}

/** Adding averages the price, reducing leaves it, and going through zero starts it anew. */
function fill(holding: Holding, change: number, price: number): void {
  const { size, average, instrument } = holding;
  const after = rounded(size + change);
  if (size === 0 || after * size < 0) holding.average = price;
  else if (change * size > 0) {
    // An inverse future is a number of dollars, so its average is dollars over coins.
    const isInverse = instrument.kind !== 'option' && !instrument.counter;
    holding.average = isInverse
      ? after / (size / average + change / price)
      : (size * average + change * price) / after;
  }
  holding.size = after;
}

/** Oldest first, whichever way the file runs. */
function inOrder(cells: CellReader<Field>, rows: Row[]): Row[] {
  const timeOf = (row: Row): number => parseInstant(unlessFaulty(() => cells.date(row, 'date')) ?? '');
  const keyed = rows.map((row) => ({
    row,
    time: timeOf(row),
    number: cells.numberIfAny(row, 'sequence') ?? cells.numberIfAny(row, 'id') ?? NaN,
  }));
  const [first, last] = [keyed[0], keyed.at(-1)];
  if (last && first.time > last.time) keyed.reverse();
  const [isNumbered, isTimed] = [
    keyed.every(({ number }) => number >= 0),
    keyed.every(({ time }) => time >= 0),
  ];
  return keyed
    .sort((a, b) => (isNumbered ? a.number - b.number : isTimed ? a.time - b.time : 0))
    .map(({ row }) => row);
}

function apply(cells: CellReader<Field>, holding: Holding, row: Row): void {
  const [type, side] = [cells.word(row, 'type') ?? '', cells.word(row, 'side') ?? ''];
  if (/^(delivery|expiry|exercise)/i.test(type)) return void (holding.size = 0);
  const direction = /^settlement/i.test(type) ? 0 : /buy/i.test(side) ? 1 : /sell/i.test(side) ? -1 : 0;
  if (direction === 0 && /^(trade|limit|market)?$/i.test(type))
    throw new RowFault('side', `${quoted(side)} is neither a buy nor a sale. Correct it.`);
  const amount = Math.abs(
    direction ? required('amount', cells.number(row, 'amount')) : (cells.numberIfAny(row, 'amount') ?? 0),
  );
  // A linear future's amount is in coin, or else its base amount is.
  const base =
    holding.instrument.counter && holding.instrument.kind !== 'option' && cells.number(row, 'base_amount');
  const change = direction * (base ? Math.abs(base) : amount);
  const stated = base && Math.abs(base) !== amount ? undefined : cells.number(row, 'position');
  if (stated !== undefined && (direction !== 0 || /^settlement/i.test(type))) {
    const isShort =
      stated < 0 || /short|open sell/i.test(side) || (/close buy/i.test(side) && holding.size + change <= 0);
    const expected = rounded(holding.size + change);
    // The exchange's own running position shows what was held before the log began, or across a gap in it.
    if (Math.abs(rounded(stated)) !== Math.abs(expected) || (stated < 0 && expected > 0)) {
      holding.size = rounded((isShort ? -1 : 1) * Math.abs(stated) - change);
      holding.average = NaN;
    }
  } else if (holding.size === 0 && /close/i.test(side)) {
    throw new RowFault(
      'side',
      'this closes a position that the log does not open. Export the log from an earlier date.',
    );
  }
  if (direction !== 0) fill(holding, change, required('price', cells.number(row, 'price')));
}

function netted(cells: CellReader<Field>, rows: Row[], reading: PortfolioReading): Holding[] {
  const holdings = new Map<string, Holding>();
  const named = cells.remembering('instrument', (row) =>
    parseInstrument(cells.word(row, 'instrument') ?? ''),
  );
  for (const row of inOrder(cells, rows)) {
    const [name, instrument] = [cells.word(row, 'instrument') ?? '', named(row)];
    if (!instrument) {
      addBadRow(
        reading,
        row.line,
        name,
        cells.describe(row, new RowFault('instrument', `${quoted(name)} ${NOT_AN_INSTRUMENT}`)),
      );
      continue;
    }
    // Spot trades leave balances, and a combination's legs have rows of their own.
    if (instrument.kind === 'unsupported' && !instrument.what.startsWith('settled')) continue;
    const holding = holdings.get(instrument.name) ?? { instrument, row, size: 0, average: NaN };
    holdings.set(instrument.name, Object.assign(holding, { row }));
    try {
      cells.checkAlignment(row);
      apply(cells, holding, row);
    } catch (fault) {
      holding.fault ??= { row, fault };
    }
  }
  return [...holdings.values()].filter(({ size, fault }) => size !== 0 || fault);
}

function addPosition(reading: PortfolioReading, { instrument, size, average }: Holding): void {
  const { name, kind } = instrument;
  const price = Number.isNaN(average) ? undefined : Number(average.toPrecision(12));
  const early = `${name} was opened before the log begins, so its average price is not known.`;
  if (price === undefined && kind !== 'option')
    throw new RowFault(undefined, `${early} Export the log from an earlier date, or import the positions.`);
  if (price === undefined) reading.warnings.push(`${early} It has no premium.`);
  const terms = impliedByName(instrument, plainContract(instrument).counter);
  const draft = { id: name, quantity: size, ...terms, [kind === 'option' ? 'premium' : 'strike']: price };
  reading.trades.push(checked(parseTrade(JSON.parse(JSON.stringify(draft)))));
}

export function readTransactionLog(
  content: Grids,
  grid: Grid,
  kind: LogKind,
  options: ReadOptions,
): PortfolioReading {
  const table = openTable(content, grid, LAYOUT, options);
  const { file, notes, rowNotes, warnings, blockers } = table;
  checkCount(file, table.rows.length);
  const cells = new CellReader(table);
  const reading = {
    ...emptyReading(),
    columns: describeColumns(table),
    fields: Object.keys(FIELDS),
    blockers,
    warnings,
  };
  const missing = (['instrument', 'type', 'side', 'amount', 'price'] as const).filter(
    (name) => !cells.column(name) && (name !== 'type' || kind === 'transaction log'),
  );
  if (missing.length > 0)
    blockers.push(
      fileProblem(
        file,
        `this is a ${kind}, but no column holds the ${missing.join(' or the ')}. Add, rename or map a column.`,
      ),
    );
  if (blockers.length > 0) return reading;
  const rows = table.rows.filter((row) => cells.word(row, 'instrument'));
  for (const holding of netted(cells, rows, reading)) {
    try {
      if (holding.fault) throw holding.fault.fault;
      addPosition(reading, holding);
    } catch (fault) {
      const { row } = holding.fault ?? holding;
      addBadRow(
        reading,
        row.line,
        holding.instrument.name,
        cells.describe(row, fault),
        cells.cellAt(row, fault),
      );
    }
  }
  if (!cells.column('position'))
    warnings.push(
      'The file has no running position, so whatever was held before it begins is missing from these sizes.',
    );
  reading.notes = [
    `This is a ${kind}. Its ${counted(table.rows.length, 'row')} are netted into ${counted(reading.trades.length, 'open position')}, each at its average price. Balances, fees and funding are left out.`,
    ...notes,
    ...rowNotes,
  ];
  return reading;
}
