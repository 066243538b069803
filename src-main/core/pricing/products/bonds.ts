import { dayOf } from '#shared/dates';
import type { Remedy } from '#shared/remedy';
import type { TradeOf } from '#shared/trade';
import { accrual, instantOf } from '../../time/calendar';
import { datesLeft, fixedRate, periodAt, stripCoupons, type Legs, type Timeline } from '../legs';
import type { Products } from './product';

const OUTLAY_LEFT_OUT =
  'It has yet to start, and its value leaves out the outlay of the principal. Unless the portfolio holds that already, make its type loan, which counts it.';

function resolveZero(trade: TradeOf<'zero'>, at: Timeline, legs: Legs): void {
  const maturity = instantOf(trade.maturity);
  if (maturity > at.now) legs.payment('Principal', trade.currency, maturity, trade.quantity);
}

/** A bond is only what is still to be received. Before its start, that is not what the loan is worth. */
function caution(trade: TradeOf<'bond' | 'floater'>, at: Timeline): string | undefined {
  return dayOf(instantOf(trade.start)) > dayOf(at.now) ? OUTLAY_LEFT_OUT : undefined;
}

function remedy(trade: TradeOf<'bond' | 'floater'>): Remedy {
  const loan = { ...trade, type: 'loan', ...(trade.type === 'floater' && { rate_type: 'floating' }) };
  return { action: 'replace-trade', label: 'Make it a loan', trade: loan };
}

function resolve(trade: TradeOf<'bond' | 'floater'>, at: Timeline, legs: Legs): void {
  const { currency, quantity, rate, frequency, day_count: dayCount } = trade;
  const dates = datesLeft(trade, trade.start, frequency, at.now);
  if (dates.length < 2) return;
  const isFixed = trade.type === 'bond';
  const floating = isFixed ? undefined : { notional: quantity, spread: rate };
  const fixed = isFixed ? { label: 'Coupon', notional: quantity, rate } : undefined;
  stripCoupons({ currency, dates, frequency, dayCount, floating, fixed }, at, legs);
  legs.payment('Principal', currency, dates[dates.length - 1], quantity);
  if (dates[0] >= at.now) return legs.owed?.(quantity, 0);
  const base = isFixed ? 0 : (fixedRate(currency, periodAt(dates, 0, dayCount), frequency, at) ?? 0);
  legs.owed?.(quantity, quantity * (base + rate) * accrual(dates[0], at.now, dayCount));
}

export const BONDS: Products<'cash' | 'zero' | 'bond' | 'floater'> = {
  cash: { resolve: (trade, at, legs) => legs.payment('Cash', trade.currency, at.now, trade.quantity) },
  zero: { resolve: resolveZero },
  bond: { resolve, caution, remedy },
  floater: { resolve, caution, remedy },
};
