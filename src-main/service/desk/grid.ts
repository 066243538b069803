import { randomUUID } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import {
  GREEKS,
  VALUE_FIGURES,
  type Failure,
  type GridPage,
  type GridQuery,
  type GridRow,
  type SelectionTotals,
  type Subtotal,
} from '#shared/desk';
import { TRADE_COLUMNS } from '#shared/trade';
import type { ValuedTrade } from '#shared/valuation';
import { tradeValuesOf, type Valuation } from '../../core';
import type { Arrangement, GridView } from '../jobs/arrange';
import { LARGE } from '../threads/heaps';
import type { RunOptions } from '../threads/protocol';
import type { JobRunner } from '../threads/runner';
import type { TradeList } from './trade-chunks';

const CACHED_ARRANGEMENTS = 4;
/** Each row of a sorted page may need a chunk of its own unpacked, so other requests get a turn after this many. */
const ROWS_A_TURN = 20;
/** Rows that are read in order share their chunks. */
const ORDERED_ROWS_A_TURN = 2000;
const REASONS_LISTED = 20;

type TradeRow = Extract<GridRow, { kind: 'trade' }>;

const isPlain = ({ search, status, sort, groupBy }: GridView): boolean =>
  !search?.trim() && !status && !sort && !groupBy;
const isValued = ({ value }: TradeRow): boolean => value !== undefined && 'pv' in value;

/** Pages of one list of trades under one valuation. A worker sorts and filters once; scrolling only reads rows. */
export class Grid {
  private readonly key = randomUUID();
  private readonly arrangements = new Map<string, Promise<Arrangement>>();
  private readonly valueAt?: ReturnType<typeof tradeValuesOf>;

  constructor(
    private readonly jobs: JobRunner,
    private readonly trades: TradeList,
    readonly stamp: number,
    readonly valuation?: Valuation,
    /** That of the valuation. */
    private readonly scenario?: unknown,
  ) {
    this.valueAt = valuation && tradeValuesOf(valuation);
  }

  async page({ offset, limit, ...view }: GridQuery): Promise<GridPage> {
    const { stamp, trades, valuation } = this;
    if (isPlain(view)) {
      const length = Math.max(0, Math.min(limit, trades.count - offset));
      const worth = valuation && { pvUsd: valuation.summary.totalUsd, complete: valuation.summary.complete };
      const rows = Array.from({ length }, (_, i) => this.tradeRow(offset + i));
      return {
        stamp,
        total: trades.count,
        matching: { count: trades.count, complete: false, ...worth },
        rows,
      };
    }
    const { order, groups, matching } = await this.arrange(view);
    const rows: GridRow[] = [];
    for (const entry of order.subarray(offset, offset + limit)) {
      if (rows.push(entry < 0 ? groups[~entry] : this.tradeRow(entry)) % ROWS_A_TURN === 0)
        await setImmediate();
    }
    return { stamp, total: order.length, matching, rows };
  }

  async places({ offset, limit, ...view }: GridQuery): Promise<number[]> {
    if (isPlain(view))
      return Array.from(
        { length: Math.max(0, Math.min(limit, this.trades.count - offset)) },
        (_, i) => offset + i,
      );
    return [...(await this.arrange(view)).order.subarray(offset, offset + limit)].filter(
      (entry) => entry >= 0,
    );
  }

  async tradesAt(places: number[], withGreeks: boolean, run: RunOptions): Promise<TradeRow[]> {
    const found = new Map<number, TradeRow>();
    for (const row of Uint32Array.from(places).sort()) {
      if (found.set(row, this.tradeRow(row)).size % ORDERED_ROWS_A_TURN === 0) await setImmediate();
    }
    const valued = withGreeks ? [...found.values()].filter(isValued) : [];
    if (valued.length > 0) {
      const input = { trades: valued.map(({ trade }) => trade), scenario: this.scenario };
      (await this.jobs.run('greeksOf', input, run)).forEach((greeks, i) => (valued[i].greeks = greeks));
    }
    return places.flatMap((row) => found.get(row) ?? []);
  }

  async totals(places: number[], withGreeks: boolean, run: RunOptions): Promise<SelectionTotals> {
    const valued = (await this.tradesAt(places, false, run)).filter(isValued);
    const subtotal = (figure: (value: ValuedTrade) => number | undefined): Subtotal => {
      const amounts = valued.flatMap(({ value }) => figure(value as ValuedTrade) ?? []);
      return { count: amounts.length, usd: amounts.reduce((total, amount) => total + amount, 0) };
    };
    const input = { trades: valued.map(({ trade }) => trade), scenario: this.scenario, summed: true };
    const [greeks] = withGreeks && valued.length > 0 ? await this.jobs.run('greeksOf', input, run) : [];
    return {
      count: places.length,
      failed: places.length - valued.length,
      pvUsd: subtotal(({ pvUsd }) => pvUsd),
      markUsd: subtotal(VALUE_FIGURES.markUsd),
      profitUsd: subtotal(VALUE_FIGURES.profitUsd),
      greeks,
    };
  }

  /** A valuation keeps only the text of its errors, so one trade of each is explained, for the remedy. */
  async failures(run: RunOptions): Promise<{ reasons: number; first: Failure[] }> {
    const { remark = [], remarks = [] } = this.valuation ?? {};
    const found = new Map<string, { row: number; count: number }>();
    for (let row = 0; row < remark.length; row++) {
      const { error } = remarks[remark[row]];
      if (error === undefined) continue;
      const reason = found.get(error) ?? { row, count: 0 };
      reason.count++;
      found.set(error, reason);
    }
    const first: Failure[] = [];
    for (const [message, { row, count }] of [...found]
      .sort((a, b) => b[1].count - a[1].count)
      .slice(0, REASONS_LISTED)) {
      const trade = this.trades.at(row);
      const { remedies } = await this.jobs.run('explain', { trade, scenario: this.scenario }, run);
      first.push({ message, count, id: trade.id, remedy: remedies?.[message] });
    }
    return { reasons: found.size, first };
  }

  private tradeRow(row: number): TradeRow {
    const trade = this.trades.at(row);
    return {
      kind: 'trade',
      row,
      trade,
      ...(this.valueAt && { value: this.valueAt(trade, row) }),
    };
  }

  private arrange(view: GridView): Promise<Arrangement> {
    const key = JSON.stringify(view);
    const cached = this.arrangements.get(key);
    if (cached) return cached;
    // No thread keeps a large table. Asking would start one beside the thread whose memory it should take over.
    const withTable = this.trades.count >= LARGE.trades;
    const arranging = this.sortKeys(view).then((keys) => this.onWorker(view, keys, withTable));
    arranging.catch(() => this.arrangements.delete(key));
    this.arrangements.set(key, arranging);
    for (const old of [...this.arrangements.keys()].slice(0, -CACHED_ARRANGEMENTS))
      this.arrangements.delete(old);
    return arranging;
  }

  private async sortKeys({ sort }: GridView): Promise<Float64Array | undefined> {
    const greek = GREEKS.find((each) => each === sort?.by);
    if (!greek || !this.valuation) return undefined;
    return this.jobs.run('greekColumn', { chunks: this.trades.chunks, scenario: this.scenario, greek });
  }

  /** A large table is sent for each view, so it goes without the columns that the view does not read. */
  private partFor({ sort }: GridView, valuation: Valuation): Valuation {
    const readsFigures = sort && sort.by !== 'pvUsd' && !(sort.by in TRADE_COLUMNS);
    if (readsFigures || this.trades.count < LARGE.trades) return valuation;
    return { ...valuation, pv: new Float64Array(), group: new Uint32Array(), figures: {} };
  }

  private async onWorker(view: GridView, keys?: Float64Array, withTable?: boolean): Promise<Arrangement> {
    const { key, trades, valuation } = this;
    const table = withTable
      ? { chunks: trades.chunks, valuation: valuation && this.partFor(view, valuation) }
      : undefined;
    return (
      (await this.jobs.run('arrangeGrid', { key, table, view, keys })) ?? this.onWorker(view, keys, true)
    );
  }
}
