import { dayOf, formatDate, type Instant } from '#shared/dates';
import type { DayCount, Frequency } from '#shared/fields';
import { InputError } from '#shared/problem';
import type { Fixings, Period } from '../market/fixings';
import { accrual, instantOf, schedule } from '../time/calendar';
import type { OptionClaim } from './claims';

/** A floating coupon, a fixed one or both, on the same notional in each period between the dates. */
export interface Strip {
  currency: string;
  dates: Instant[];
  frequency: Frequency;
  dayCount: DayCount | undefined;
  floating: { notional: number; spread: number } | undefined;
  fixed: { label: string; notional: number; rate: number } | undefined;
}

/** Receives what a trade still has to pay. The book, the explanation and the ladder each have one. */
export interface Legs {
  payment(label: string, currency: string, date: Instant, amount: number, fundedBy?: string): void;
  /** Interest at a known rate, paid at the period's end. */
  coupon(label: string, currency: string, period: Period, notional: number, rate: number): void;
  /** Interest at the floating rate, which has yet to fix, plus a spread. */
  floating(label: string, currency: string, period: Period, notional: number, spread: number): void;
  /** A quicker way to be told the coupons from the period `first` on. None has fixed, and the trade has no credit spread. */
  strip?(strip: Strip, first: number): void;
  option(label: string, claim: OptionClaim, quantity: number): void;
  /** All that follows of this trade is discounted by a further exp(−spread × time). */
  discountBy?(spread: number): void;
  /** The principal and the accrued interest that we are owed today. */
  owed?(principal: number, accrued: number): void;
}

export interface Timeline {
  /** What is due at or before this instant is gone. */
  now: Instant;
  fixings: Fixings;
  /** Periods that began before this day have fixed, and those of this day may have. By default, the day of `now`. */
  fixingDay?: number;
  /** When open-term loans are called. By default, now. */
  calledAt?: Instant;
  /** Whether a loan that starts today has yet to be paid out, as when it is being quoted. */
  beforeOutlay?: boolean;
}

interface Terms {
  maturity: string;
  day_count?: DayCount;
  roll?: 'month-end';
}

/** The dates between which the periods run that have yet to end. With none left, that is the maturity alone. */
export function datesLeft(trade: Terms, start: string, frequency: Frequency, now: Instant): Instant[] {
  const dates = schedule(instantOf(start), instantOf(trade.maturity), frequency, trade.roll);
  let ended = 0;
  while (ended + 1 < dates.length && dates[ended + 1] <= now) ended++;
  return ended === 0 ? dates : dates.slice(ended);
}

export function periodAt(dates: Instant[], i: number, dayCount?: DayCount): Period {
  return { start: dates[i], end: dates[i + 1], accrual: accrual(dates[i], dates[i + 1], dayCount) };
}

export function periodsLeft(trade: Terms, start: string, frequency: Frequency, now: Instant): Period[] {
  const dates = datesLeft(trade, start, frequency, now);
  return dates.slice(1).map((_, i) => periodAt(dates, i, trade.day_count));
}

function daysToFixing(start: Instant, at: Timeline): number {
  return dayOf(start) - (at.fixingDay ?? dayOf(at.now));
}

/** Undefined for a period that takes its rate from the curve, as one that starts today does until it has a fixing. */
export function fixedRate(
  currency: string,
  period: Period,
  frequency: Frequency,
  at: Timeline,
): number | undefined {
  const daysAhead = daysToFixing(period.start, at);
  if (daysAhead > 0) return undefined;
  const rate = at.fixings(currency, period, frequency);
  if (rate !== undefined || daysAhead === 0) return rate;
  const [date, tenor] = [formatDate(period.start), frequency === 'once' ? undefined : frequency];
  throw new InputError({
    message:
      `The period from ${date} to ${formatDate(period.end)} has begun, and the scenario has no ` +
      `${currency}${tenor ? ` ${tenor}` : ''} fixing for ${date}. Add it to the scenario's fixings.`,
    remedy: { action: 'add-fixing', label: 'Add the fixing…', currency, date, tenor },
  });
}

export function floatingCoupon(
  currency: string,
  period: Period,
  frequency: Frequency,
  notional: number,
  spread: number,
  at: Timeline,
  legs: Legs,
): void {
  const rate = fixedRate(currency, period, frequency, at);
  if (rate === undefined) legs.floating('Floating coupon', currency, period, notional, spread);
  else legs.coupon('Floating coupon', currency, period, notional, rate + spread);
}

export function stripCoupons(strip: Strip, at: Timeline, legs: Legs): void {
  const { currency, dates, frequency, dayCount, floating, fixed } = strip;
  for (let i = 0; i + 1 < dates.length; i++) {
    if (legs.strip && (!floating || daysToFixing(dates[i], at) > 0)) return legs.strip(strip, i);
    const period = periodAt(dates, i, dayCount);
    if (floating) floatingCoupon(currency, period, frequency, floating.notional, floating.spread, at, legs);
    if (fixed) legs.coupon(fixed.label, currency, period, fixed.notional, fixed.rate);
  }
}
