import type { TradeOf } from '#shared/trade';
import { datesLeft, stripCoupons, type Legs, type Timeline } from '../legs';
import type { Products } from './product';

function resolve(trade: TradeOf<'swap' | 'fra'>, at: Timeline, legs: Legs): void {
  const frequency = trade.type === 'fra' ? 'once' : trade.frequency;
  const received = trade.side === 'payer' ? trade.quantity : -trade.quantity;
  const strip = {
    currency: trade.currency,
    dates: datesLeft(trade, trade.start, frequency, at.now),
    frequency,
    dayCount: trade.day_count,
    floating: { notional: received, spread: 0 },
    fixed: { label: 'Fixed coupon', notional: -received, rate: trade.rate },
  };
  stripCoupons(strip, at, legs);
}

export const SWAPS: Products<'fra' | 'swap'> = { fra: { resolve }, swap: { resolve } };
