import { beforeEach, expect, onTestFinished, test } from 'vitest';
import { csv, gridOf, importRows, MARKET, startService } from '../testing/services';
import { LARGE } from '../threads/heaps';
import { LatestResult } from './latest';

let service;
beforeEach(async () => {
  service = startService();
  await importRows(
    service,
    'T10,cash,BTC,1,,Spot',
    't9,zero,BTC,-1,2027-03-13,Loans',
    'T2,cash,DOGE,5,,Spot',
    'Old,zero,ETH,3,2026-01-01,',
    'Far,zero,BTC,0.5,2031-03-13,Loans',
  );
  await service.request('portfolio.value', { scenario: MARKET });
});

const page = (view) => service.request('portfolio.rows', { offset: 0, limit: 100, ...view });

test.each([
  [{}, 'T10 t9 T2 Old Far'],
  [{ offset: 3, limit: 1 }, 'Old'],
  [{ offset: 9 }, ''],
  [{ sort: { by: 'id', descending: false } }, 'Far Old T2 t9 T10'],
  [{ sort: { by: 'maturity', descending: true } }, 'Far t9 Old T10 T2'],
  [{ sort: { by: 'quantity', descending: false }, offset: 1, limit: 2 }, 'Far T10'],
  [{ sort: { by: 'pvUsd', descending: false } }, 't9 Old Far T10 T2'],
  [{ search: ' loans  2031 ' }, 'Far'],
  [{ status: 'failed' }, 'T2'],
  [{ status: 'matured' }, 'Old'],
  [{ status: 'warned' }, 'Far'],
  [{ groupBy: 'book' }, '[Loans] t9 Far [Spot] T10 T2 [] Old'],
  [
    { groupBy: 'type', collapsed: ['cash'], sort: { by: 'id', descending: false } },
    '[cash] [zero] Far Old t9',
  ],
])('the view %j', async (view, expected) => {
  expect(await gridOf(service, view)).toBe(expected);
});

test('a portfolio that counts as large, and so is sent in part, gives the same views', async () => {
  const views = [
    ...['pv', 'pvUsd', 'pvCoin', 'id'].map((by) => ({ sort: { by, descending: true }, groupBy: 'book' })),
    { status: 'warned' },
  ];
  const usual = await Promise.all(views.map((view) => page(view)));
  const { trades } = LARGE;
  onTestFinished(() => void (LARGE.trades = trades));
  LARGE.trades = 2;
  await service.request('portfolio.value', { scenario: MARKET });
  for (const [i, view] of views.entries()) expect(await page(view)).toEqual(usual[i]);
});

test('values in coin sort across chunks, with the trades that have none last', async () => {
  const header = 'id,type,currency,quantity,maturity,strike';
  for (const row of ['Large,forward,BTC,2,2027-03-13,1000', 'Small,forward,BTC,1,2027-03-13,1000'])
    await service.request('portfolio.import', { file: csv('more.csv', header, row), mode: 'append' });
  await service.request('portfolio.value', { scenario: MARKET });
  const sort = { by: 'pvCoin', descending: false };
  expect(await gridOf(service, { sort })).toBe('Small Large T10 t9 T2 Old Far');
});

test('a total that lacks a failed trade is incomplete', async () => {
  expect(await page({ groupBy: 'book', search: 'spot', collapsed: ['Spot'] })).toMatchObject({
    rows: [{ name: 'Spot', count: 2, pvUsd: 70_000, complete: false }],
    total: 1,
    matching: { count: 2, pvUsd: 70_000, complete: false },
  });
  const loan = { count: 1, pvUsd: expect.closeTo(-68_600, 6), complete: true };
  expect(await page({ groupBy: 'book', search: 't9' })).toMatchObject({
    rows: [{ name: 'Loans', ...loan }, { kind: 'trade' }],
    total: 2,
    matching: loan,
  });
});

test('values go when the trades change, and follow a new scenario', async () => {
  const view = { sort: { by: 'pvUsd', descending: true } };
  const { stamp } = await page(view);
  const coins = { BTC: { ...MARKET.coins.BTC, spot: 100 } };
  await service.request('portfolio.value', { scenario: { ...MARKET, coins } });
  expect((await page(view)).rows[0].value.pvUsd).toBe(100);
  await service.request('portfolio.edit', { edit: { action: 'delete', rows: [0] }, stamp });
  const after = await page(view);
  expect(after.rows.filter((row) => 'value' in row)).toEqual([]);
  expect(after.matching).toEqual({ count: 4, complete: false });
});

test('a slow run does not replace a later one', async () => {
  const latest = new LatestResult();
  const slow = latest.track(1, new Promise((resolve) => setTimeout(resolve, 5, 'slow')));
  await latest.track(1, Promise.resolve('later'));
  await slow;
  expect(latest.at(1)).toBe('later');
});
