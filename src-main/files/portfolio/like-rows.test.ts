import * as fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { TRADE_COLUMNS } from '#shared/trade';
import { readPortfolio } from '..';
import { fileOf } from '../testing/files';
import { portfolios } from '../testing/portfolios';
import { LikeRows } from './like-rows';
import { TradeRowReader } from './trade-row';

afterEach(() => vi.restoreAllMocks());

const KINDS = { ...TRADE_COLUMNS, direction: 'choice', entry_price: 'number' };
const RATES = ['', '-', '0', '0.03', '3%', '25bp', '-1', '70%', '0.7', '101', 'x'];
const RETYPED = {
  text: ['', '-', 'N/A', "'=1", 'Desk', ' T1', 'x'.repeat(300)],
  number: [
    '',
    '0',
    '-0',
    '7',
    '-7',
    '(7)',
    '2.5',
    '1,250',
    '2 BTC',
    '2 ETH',
    '$5',
    '5%',
    '1e19',
    `9${'0'.repeat(19)}`,
    'x',
  ],
  rate: RATES,
  ratio: RATES,
  date: [
    '',
    'n/a',
    'open',
    'perp',
    '2025-01-01',
    '2026-06-26',
    '26JUN27',
    '2040-02-30',
    '2045-01-01',
    '46500',
  ],
  currency: ['', 'BTC', 'USD', 'not a coin'],
  choice: ['', 'buy', 'sell', 'P', 'payer', 'once', 'zero', 'loan', 'caplet', 'perpetual', 'open-term loan'],
};

const retyping = (column) => fc.tuple(fc.constant(column), fc.constantFrom(...RETYPED[KINDS[column]]));
/** Quantities and directions have the most rules between them, so they change most often. */
const change = fc.oneof(
  fc.constantFrom(...Object.keys(KINDS)).chain(retyping),
  retyping('quantity'),
  fc.tuple(fc.constant('direction'), fc.constantFrom('buy', 'sell')),
);

/** Rows that are each one of a few trades, with some cells retyped. */
const tables = fc.record({
  trades: portfolios().map((trades) => trades.slice(0, 2)),
  rows: fc.array(fc.tuple(fc.nat(1), fc.array(change, { maxLength: 3 })), { minLength: 150, maxLength: 150 }),
  without: fc.constantFrom('none', 'none', 'id', 'rate', 'maturity'),
  quantityHeader: fc.constantFrom('quantity', 'quantity', 'Notional (BTC)'),
});

function csvOf({ trades, rows, without, quantityHeader }) {
  const columns = Object.keys(KINDS).filter((column) => column !== without);
  const lines = rows.map(([which, changes], i) => {
    const cells = { ...trades[which % trades.length], id: `T${i}`, ...Object.fromEntries(changes) };
    return columns.map((column) => `"${String(cells[column] ?? '').replaceAll('"', '""')}"`).join();
  });
  return fileOf([columns.join().replace('quantity', quantityHeader), ...lines].join('\n'));
}

test('a table reads exactly as it would with every row read in full, faults and warnings too', async () => {
  const options = { decimal: 'point', dateOrder: 'dmy', rateUnit: 'fraction' };
  const counts = { copied: 0, bad: 0 };
  await fc.assert(
    fc.asyncProperty(tables, async (table) => {
      const inFull = vi.spyOn(TradeRowReader.prototype, 'read');
      const reading = await readPortfolio(csvOf(table), options);
      counts.copied +=
        reading.trades.length - inFull.mock.results.filter(({ type }) => type === 'return').length;
      counts.bad += reading.badRows.length;
      vi.spyOn(LikeRows.prototype, 'copy').mockReturnValue(undefined);
      // As text, since the order of a trade's keys is part of what is stored.
      expect(JSON.stringify(reading)).toBe(JSON.stringify(await readPortfolio(csvOf(table), options)));
      vi.restoreAllMocks();
    }),
    { seed: 3, numRuns: 150 },
  );
  expect(Math.min(counts.copied, counts.bad)).toBeGreaterThan(3000);
});
