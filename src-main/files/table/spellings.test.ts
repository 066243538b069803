import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseDelimited } from '../input/delimited';
import { ListedRow } from '../input/grid';
import { spellingsOf } from './spellings';

const scanned = (cells) =>
  parseDelimited('test', ['sep=;', ...cells.map((cell) => `x;${cell}`)].join('\n')).rows;
const listed = (cells) => cells.map((cell, i) => new ListedRow(i, ['x', cell]));

function spelt(rows) {
  const { numbers, firstRows } = spellingsOf(rows, 1);
  return { count: firstRows.length, cells: Array.from(numbers, (number) => rows[firstRows[number]].cell(1)) };
}

test.each([scanned, listed])('gives one number to cells that are alike, and to no others', (rowsOf) => {
  // The low bytes of "š" and "a" are the same, and a leading \x01 is like the mark of a span's length.
  const letters = fc.string({ unit: fc.constantFrom('a', 'š', 'ÿ', '\x01'), maxLength: 2 });
  const cell = fc
    .tuple(letters, fc.nat(12), letters)
    .map(([head, run, tail]) => head + '0'.repeat(run) + tail);
  fc.assert(
    fc.property(fc.array(cell, { minLength: 200, maxLength: 200 }), (cells) => {
      const found = spelt(rowsOf(cells));
      expect(found.cells).toEqual(cells);
      expect(found.count).toBeLessThan(1.05 * new Set(cells).size);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('keeps cells apart in a column of more spellings than it remembers', () => {
  const cells = Array.from({ length: 60_000 }, (_, i) => String((i % 40_000) / 8));
  expect(spelt(scanned(cells)).cells).toEqual(cells);
});
