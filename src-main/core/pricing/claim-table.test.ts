import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAY, dayOf } from '#shared/dates';
import { DAY_COUNTS, FREQUENCIES } from '#shared/fields';
import { forAll } from '../testing/properties';
import { inDays, TODAY } from '../testing/scenarios';
import { instantOf } from '../time/calendar';
import { ClaimTable } from './claim-table';
import { resolveTrade } from './products';

test('a strip of coupons gives the same claims and quantities, to the last digit, as each coupon in turn', () => {
  const terms = {
    type: fc.constantFrom('bond', 'floater', 'swap', 'fra'),
    side: fc.constantFrom('payer', 'receiver'),
    frequency: fc.constantFrom(...FREQUENCIES),
    day_count: fc.constantFrom(...DAY_COUNTS),
    rate: fc.constantFrom(0, 0.0317, -0.004),
    first: fc.oneof(fc.integer({ min: -400, max: 400 }), fc.integer({ min: -2, max: 2 })),
    // The longest pass the dates that are found in an array.
    days: fc.oneof(fc.integer({ min: 1, max: 900 }), fc.constant(9000)),
    aged: fc.constantFrom(0, 0.25, 3),
  };
  forAll(terms, 400, ({ first, days, aged, ...rest }) => {
    const trade = {
      ...rest,
      currency: 'BTC',
      quantity: 7.3,
      start: inDays(first),
      maturity: inDays(first + days),
    };
    const at = {
      now: instantOf(TODAY) + aged * DAY,
      fixingDay: dayOf(instantOf(TODAY)),
      fixings: () => 0.02,
    };
    const [whole, inTurn] = [{}, { strip: undefined }].map((without) => {
      const table = Object.assign(new ClaimTable(at.now), without);
      table.begin('BTC');
      resolveTrade(trade, at, table);
      return [table.slots, table.entrySlots.slice(0, table.size), table.entryAmounts.slice(0, table.size)];
    });
    expect(whole).toEqual(inTurn);
  });
});
