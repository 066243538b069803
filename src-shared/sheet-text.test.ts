import { expect, test } from 'vitest';
import { sheetOf } from './sheet';
import { displayed, displayedTable } from './sheet-text';

test.each([
  [71_048.7, 'price', '71,048.70'],
  [0.123456, 'price', '0.123456'],
  [2.5e-7, 'amount', '2.500e-7'],
  [-0.001, 'usd', '0.00'],
  [0.51234, 'volatility', '51.23%'],
  ['2026-03-13T19:00:15.542Z', 'date', '2026-03-13 19:00:15 UTC'],
  ['a\x1b[2Jb', 'text', 'a [2Jb'],
])('%j as %s is %s', (value, kind, text) => expect(displayed(value, kind)).toBe(text));

test('a table that is cut short says so', () => {
  const sheet = sheetOf('Ids', { id: ['Id'] }, () => ['a', 'b', 'c'].map((id) => ({ id })));
  expect(displayedTable(sheet, 2)).toMatchObject({
    rows: [['a'], ['b']],
    cut: expect.stringContaining('2 of 3 rows'),
  });
  expect(displayedTable(sheet, 3).cut).toBeUndefined();
});
