import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { MARKS, parseNumeral, plainNumber, scaled, valueOf } from './numbers';

const read = (text, decimal) => {
  const numeral = parseNumeral(text);
  return numeral && valueOf(numeral, decimal);
};

test.each([
  ['1,250.50', 1250.5, undefined],
  ['1.250,50', undefined, 1250.5],
  ['1 250,5', undefined, 1250.5],
  ['1\u202f250.5', 1250.5, undefined],
  ["1'250.5", 1250.5, undefined],
  ['12,34,567.5', 1234567.5, undefined],
  ['(3,000)', -3000, -3],
  ['$(3.5)', -3.5, undefined],
  ['-$70,000.00', -70000, undefined],
  ['\u22125', -5, -5],
  ['5-', -5, -5],
  ['+.5', 0.5, undefined],
  ['3.5%', 0.035, undefined],
  ['3,125 %', undefined, 0.03125],
  ['(1.1)%', -0.011, undefined],
  ['350bp', 0.035, 0.035],
  ['1e6', 1e6, 1e6],
  ['1,234E+05', undefined, 123400],
  ['0.035', 0.035, undefined],
  ['１２', 12, 12],
])('%s is %s with a decimal point and %s with a comma', (text, point, comma) => {
  expect([read(text, 'point'), read(text, 'comma')]).toEqual([point, comma]);
});

test.each([
  '.',
  '1,2,3',
  '1.2.3',
  '1 2',
  '--1',
  '(-1)',
  '0x10',
  'Infinity',
  '1e999',
  '5k',
  '1m',
  '12 BTC',
  '10²',
  '€5',
])('%s is no number', (text) =>
  expect([read(text, 'point'), read(text, 'comma')]).toEqual([undefined, undefined]),
);

test('a unit moves the exponent, without the rounding of a division', () => {
  expect(1.1 / 100).not.toBe(0.011);
  expect([scaled(1.1, 'percent'), read('1.1%', 'point'), scaled(110, 'bp')]).toEqual([0.011, 0.011, 0.011]);
});

test('the quick way gives the nearest double, or declines', () => {
  const texts = fc.oneof(
    fc.stringMatching(/^-?\d{1,10}(\.\d{1,10})?$/),
    fc.stringMatching(/^[-\d.,e ]{0,5}$/),
  );
  fc.assert(
    fc.property(texts, (text) =>
      Object.is(plainNumber(text), /^-?\d+(\.\d+)?$/.test(text) ? Number(text) + 0 : NaN),
    ),
    { seed: 1, numRuns: 5000 },
  );
});

test('the quick way gives the very double that the full one does, with either mark and in any unit', () => {
  const digits = fc.stringMatching(/^\d{1,10}$/);
  const parts = fc.record({
    sign: fc.constantFrom('', '-'),
    whole: digits,
    fraction: fc.option(digits),
    decimal: fc.constantFrom('point', 'comma'),
    unit: fc.constantFrom(undefined, 'fraction', 'percent', 'bp'),
    suffix: fc.constantFrom('', '%'),
  });
  fc.assert(
    fc.property(parts, ({ sign, whole, fraction, decimal, unit, suffix }) => {
      const text = sign + whole + (fraction ? MARKS[decimal] + fraction : '') + (unit ? suffix : '');
      expect(plainNumber(text, decimal, unit)).toBe(valueOf(parseNumeral(text), decimal, unit));
    }),
    { seed: 2, numRuns: 5000 },
  );
  expect([plainNumber('5%'), plainNumber('1.250', 'comma'), plainNumber('%', 'point', 'bp')]).toEqual([
    NaN,
    NaN,
    NaN,
  ]);
});
