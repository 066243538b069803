import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { encodeLines } from './lines';

test('lines of any length are encoded whole, wherever a piece ends', () => {
  const line = fc
    .tuple(fc.constantFrom('', 'a', 'é', 'a€', '😀'), fc.constantFrom(1, 300, 4095, 100_001, 400_000))
    .map(([text, times]) => text.repeat(times));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 8 }), (lines) => {
      const expected = Buffer.from(lines.map((each) => `${each}\n`).join(''));
      expect(expected.equals(encodeLines(lines))).toBe(true);
    }),
    { seed: 1, numRuns: 60 },
  );
});

test('a result over its limit is refused before it is all made', () => {
  function* endless() {
    for (;;) yield 'a line';
  }
  expect(() => encodeLines(endless(), 1e6)).toThrow('over the limit of 0.001 GB');
});
