import type { Instant } from '#shared/dates';
import type { Period } from '../market/fixings';
import { accrual, dateKey, yearsBetween } from '../time/calendar';
import type { Claim, OptionClaim } from './claims';
import type { Legs, Strip } from './legs';

/** A claim that some trades hold, and the currency that they are valued in. */
export interface Slot {
  claim: Claim;
  unit: string;
}

/** A sparse matrix. Row i has the entries from `starts[i]` up to `ends[i]`. */
export interface Quantities {
  starts: Uint32Array;
  ends: Uint32Array;
  entrySlots: Uint32Array;
  entryAmounts: Float64Array;
}

/** For each row, the sum of its quantities times a figure for each slot. */
export function perTrade(
  { starts, ends, entrySlots, entryAmounts }: Quantities,
  perSlot: Float64Array,
): Float64Array {
  const totals = new Float64Array(starts.length);
  for (let row = 0; row < totals.length; row++) {
    let total = 0;
    for (let entry = starts[row], end = ends[row]; entry < end; entry++)
      total += entryAmounts[entry] * perSlot[entrySlots[entry]];
    totals[row] = total;
  }
  return totals;
}

/** Plain dates up to this many days ahead find their slots in an array, which is quicker than a map. */
const NEAR_DAYS = 2 ** 13;

/** The slots of one discount curve and unit, by date. Slots count from 1 here. */
interface Ledger {
  currency: string;
  fundedBy: string | undefined;
  unit: string;
  near: Uint32Array;
  others: Map<Instant, number>;
}

/** The distinct claims of a book, and each trade's quantities of them, one trade after another. It only grows. */
export class ClaimTable implements Legs {
  readonly slots: Slot[] = [];
  entrySlots = new Uint32Array(64);
  entryAmounts = new Float64Array(64);
  size = 0;
  /** What the latest trade is owed, or NaN. */
  principal = NaN;
  accrued = NaN;
  private spread = 0;
  private tradeStart = 0;
  private unit = '';
  private ledger: Ledger | undefined;
  private readonly ledgers = new Map<string, Ledger>();
  private readonly options = new Map<string, number>();
  private readonly series = new Map<string, Map<number, number>>();
  private readonly today: number;

  constructor(private readonly now: Instant) {
    this.today = Math.floor(dateKey(now));
  }

  begin(unit: string): void {
    this.tradeStart = this.size;
    this.unit = unit;
    this.spread = 0;
    this.principal = this.accrued = NaN;
  }

  /** A spread goes into the quantities, so that loans with different spreads hold the same claims. */
  discountBy(spread: number): void {
    this.spread = spread;
  }

  owed(principal: number, accrued: number): void {
    this.principal = principal;
    this.accrued = accrued;
  }

  abandon(): void {
    this.size = this.tradeStart;
  }

  /** Growing once, ahead of need, spares a large book the copies and the memory of many doublings. */
  reserve(entries: number): void {
    const { entrySlots, entryAmounts, size } = this;
    if (entries <= entrySlots.length) return;
    (this.entrySlots = new Uint32Array(entries)).set(entrySlots.subarray(0, size));
    (this.entryAmounts = new Float64Array(entries)).set(entryAmounts.subarray(0, size));
  }

  payment(_label: string, currency: string, date: Instant, amount: number, fundedBy?: string): void {
    const slot = this.slotOf(this.ledgerFor(currency, fundedBy), date);
    this.add(slot, this.spread === 0 ? amount : amount * this.credit(this.now, date));
  }

  coupon(label: string, currency: string, period: Period, notional: number, rate: number): void {
    this.payment(label, currency, period.end, notional * rate * period.accrual);
  }

  /** A floating coupon is worth the notional at the period's start less the notional at its end. */
  floating(label: string, currency: string, period: Period, notional: number, spread: number): void {
    const start = Math.max(period.start, this.now);
    this.payment(
      label,
      currency,
      start,
      this.spread === 0 ? notional : notional * this.credit(start, period.end),
    );
    this.payment(label, currency, period.end, notional * (spread * period.accrual - 1));
  }

  /** The sums of `floating` and `coupon`, in their order, with each date looked up once. */
  strip({ currency, dates, dayCount, floating, fixed }: Strip, first: number): void {
    const ledger = this.ledgerFor(currency, undefined);
    let slot = floating ? this.slotOf(ledger, Math.max(dates[first], this.now)) : 0;
    for (let i = first + 1; i < dates.length; i++) {
      const years = accrual(dates[i - 1], dates[i], dayCount);
      if (floating) this.add(slot, floating.notional);
      slot = this.slotOf(ledger, dates[i]);
      if (floating) this.add(slot, floating.notional * (floating.spread * years - 1));
      if (fixed) this.add(slot, fixed.notional * fixed.rate * years);
    }
  }

  option(_label: string, claim: OptionClaim, quantity: number): void {
    const [slots, key] = this.optionsLike(claim);
    let slot = slots.get(key);
    if (slot === undefined) slots.set(key, (slot = this.slots.push({ claim, unit: this.unit }) - 1));
    this.add(slot, quantity * this.credit(this.now, claim.expiry));
  }

  /** A chain has many strikes to a series, and spelling out a number costs as much as pricing an option. */
  private optionsLike(claim: OptionClaim): [slots: Map<string | number, number>, key: string | number] {
    if (claim.kind !== 'exchange-option')
      return [
        this.options,
        `${this.unit} ${claim.kind === 'early-exercise' ? claim.terms : JSON.stringify(claim)}`,
      ];
    const name = `${this.unit} ${claim.coin} ${claim.counter} ${claim.side} ${dateKey(claim.expiry)}`;
    let series = this.series.get(name);
    if (!series) this.series.set(name, (series = new Map()));
    return [series, claim.strike];
  }

  private credit(from: Instant, to: Instant): number {
    return Math.exp(-this.spread * yearsBetween(from, to));
  }

  private ledgerFor(currency: string, fundedBy: string | undefined): Ledger {
    const { ledger, unit } = this;
    if (ledger?.currency === currency && ledger.fundedBy === fundedBy && ledger.unit === unit) return ledger;
    const key = `${currency} ${fundedBy ?? ''} ${unit}`;
    this.ledger = this.ledgers.get(key) ?? {
      currency,
      fundedBy,
      unit,
      near: new Uint32Array(NEAR_DAYS),
      others: new Map(),
    };
    this.ledgers.set(key, this.ledger);
    return this.ledger;
  }

  private slotOf(ledger: Ledger, date: Instant): number {
    const days = dateKey(date) - this.today;
    const day = days & (NEAR_DAYS - 1);
    return ((day === days && ledger.near[day]) || this.findSlot(ledger, date, day === days ? day : -1)) - 1;
  }

  /** `day` is the date's place among the near ones, or −1. */
  private findSlot({ currency, fundedBy, unit, near, others }: Ledger, date: Instant, day: number): number {
    const slot =
      others.get(date) ?? this.slots.push({ claim: { kind: 'payment', currency, fundedBy, date }, unit });
    if (day >= 0) near[day] = slot;
    else others.set(date, slot);
    return slot;
  }

  private add(slot: number, amount: number): void {
    if (this.size > this.tradeStart && this.entrySlots[this.size - 1] === slot) {
      this.entryAmounts[this.size - 1] += amount;
      return;
    }
    if (this.size === this.entrySlots.length) this.reserve(Math.ceil(1.5 * this.size));
    this.entrySlots[this.size] = slot;
    this.entryAmounts[this.size++] = amount;
  }
}
