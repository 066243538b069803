import type { Trade } from '#shared/trade';
import type { TradeValue, ValuationSummary, ValuedTrade } from '#shared/valuation';
import type { Market } from '../market/market';
import { Catalogue } from '../math/columns';
import { sum } from '../math/sums';
import { markAt, markedRows, markTotal } from './at-mark';
import { againstPremium } from './premium';
import { NAMED_FIGURES, spliceValues, type Group, type Remark, type TradeValues } from './trade-values';

export interface Valuation extends TradeValues {
  summary: ValuationSummary;
  /** By the scenario's symbols. */
  spots: Record<string, number>;
}

export function byName<Value>(groups: Map<string, Value>): [string, Value][] {
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

const [VALUED, FAILED] = [1, 2];

interface Subtotal {
  pv: number;
  pvUsd: number;
  complete: boolean;
}

/** Running totals by book or by unit. */
class Subtotals {
  /** Each group's place among the names. */
  readonly places: Uint32Array;
  readonly units: Float64Array;
  readonly dollars: Float64Array;
  private readonly names = new Catalogue<string>();

  constructor(groups: Group[], by: 'book' | 'unit') {
    this.places = Uint32Array.from(groups, (each) => this.names.numberOf(each[by]));
    [this.units, this.dollars] = [0, 1].map(() => new Float64Array(this.names.values.length));
  }

  /** Of the names that some trade has, given each group's flags. */
  list(states: Uint8Array): [string, Subtotal][] {
    const { names, places, units, dollars } = this;
    const own = new Uint8Array(units.length);
    places.forEach((place, group) => (own[place] |= states[group]));
    const totals = names.values.flatMap((name, i): [string, Subtotal][] =>
      own[i] ? [[name, { pv: units[i], pvUsd: dollars[i], complete: !(own[i] & FAILED) }]] : [],
    );
    return byName(new Map(totals));
  }
}

/** One pass, in the order of the trades, so that no total depends on the edits that led here. Returns the dollars. */
function addUp(
  { pv, pvUsd, group, remark }: TradeValues,
  { places: unitOf, units, dollars }: Subtotals,
  { places: bookOf, dollars: books }: Subtotals,
  states: Uint8Array,
  carriers: Uint32Array,
): number {
  let total = 0;
  for (let row = 0; row < pv.length; row++) {
    const own = group[row];
    carriers[remark[row]]++;
    if (Number.isNaN(pv[row])) {
      states[own] |= FAILED;
      continue;
    }
    states[own] |= VALUED;
    units[unitOf[own]] += pv[row];
    dollars[unitOf[own]] += pvUsd[row];
    books[bookOf[own]] += pvUsd[row];
    total += pvUsd[row];
  }
  return total;
}

function markTotals(
  { figures, pvUsd, group, groups }: TradeValues,
  spots: Valuation['spots'],
): Pick<ValuationSummary, 'atMark'> {
  const columns = { ...figures, pvUsd };
  const marked = markedRows(columns, pvUsd.keys());
  if (marked.length === 0) return {};
  const totals = Object.entries(spots).flatMap(([symbol, spot]) => {
    const isOwn = groups.map(({ currency }) => currency.toUpperCase() === symbol.toUpperCase());
    const rows = marked.filter((row) => isOwn[group[row]]);
    return rows.length > 0 ? [[symbol, markTotal(columns, rows, spot)] as const] : [];
  });
  return { atMark: Object.fromEntries(totals) };
}

function withSummary(values: TradeValues, spots: Valuation['spots']): Valuation {
  const { pvUsd, remarks, groups } = values;
  const [byUnit, byBook] = [new Subtotals(groups, 'unit'), new Subtotals(groups, 'book')];
  const [states, carriers] = [new Uint8Array(groups.length), new Uint32Array(remarks.length)];
  const totalUsd = addUp(values, byUnit, byBook, states, carriers);
  const count = (key: keyof Remark): number => sum(remarks, (each, i) => (each[key] ? carriers[i] : 0));
  const failed = count('error');
  const summary: ValuationSummary = {
    totalUsd,
    complete: failed === 0,
    counts: { trades: pvUsd.length, failed, warned: count('warnings'), matured: count('matured') },
    byCurrency: byUnit.list(states).map(([currency, total]) => ({ currency, ...total })),
    byBook: byBook.list(states).map(([book, { pvUsd, complete }]) => ({ book, pvUsd, complete })),
    totalInCoin: Object.fromEntries(Object.entries(spots).map(([symbol, spot]) => [symbol, totalUsd / spot])),
    ...markTotals(values, spots),
  };
  return { ...values, summary, spots };
}

export function summarise(values: TradeValues, { coins }: Market): Valuation {
  return withSummary(values, Object.fromEntries([...coins].map(([symbol, { spot }]) => [symbol, spot])));
}

/** A valuation after an edit, from that of the added trades alone in the same market. It uses up `whole`. */
export function spliceValuation(whole: Valuation, row: number, removed: number, added: Valuation): Valuation {
  return withSummary(spliceValues(whole, row, removed, added), whole.spots);
}

function spotIn(spots: Valuation['spots'], currency: string): number | undefined {
  const symbol = Object.hasOwn(spots, currency)
    ? currency
    : Object.keys(spots).find((each) => each.toUpperCase() === currency.toUpperCase());
  return symbol === undefined ? undefined : spots[symbol];
}

/** For reading many rows of one valuation. */
export function tradeValuesOf(valuation: Valuation): (trade: Trade, row: number) => TradeValue {
  const { figures, spots } = valuation;
  const present = NAMED_FIGURES.flatMap((figure) =>
    figures[figure] ? { figure, column: figures[figure] } : [],
  );
  const spotOf = (currency: string): number | undefined => spotIn(spots, currency);
  return (trade, row) => {
    const { id } = trade;
    const remark = valuation.remarks[valuation.remark[row]];
    if (remark.error !== undefined) return { id, error: remark.error };
    const { currency, unit } = valuation.groups[valuation.group[row]];
    const value: ValuedTrade = { id, currency: unit, pv: valuation.pv[row], pvUsd: valuation.pvUsd[row] };
    const spot = unit === currency ? undefined : spotOf(currency);
    if (spot !== undefined) value.pvCoin = value.pvUsd / spot;
    for (let i = 0; i < present.length; i++) {
      const amount = present[i].column[row];
      if (!Number.isNaN(amount)) value[present[i].figure] = amount;
    }
    const atMark = figures.markCoin && markAt(figures, row, () => spotOf(currency));
    if (atMark) value.atMark = atMark;
    if (valuation.remark[row] !== 0) Object.assign(value, remark);
    const profit = againstPremium(trade, value, spotOf);
    if (profit) value.againstPremium = profit;
    return value;
  };
}

export function tradeValue(valuation: Valuation, trade: Trade, row: number): TradeValue {
  return tradeValuesOf(valuation)(trade, row);
}
