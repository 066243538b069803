import { VALUE_FIGURES, type GridPage, type GridQuery, type GridRow } from '#shared/desk';
import { TRADE_COLUMNS, type Trade, type TradeColumn } from '#shared/trade';
import { tradeValuesOf, type Valuation } from '../../core';
import { countRecords, recordsOf, type Chunk } from '../../store/chunks';
import type { JobTools } from './tools';
import type { Field, TradeColumns } from './trade-columns';

export type GridView = Omit<GridQuery, 'offset' | 'limit'>;
type SortColumn = NonNullable<GridView['sort']>['by'];

export interface Arrangement {
  /** The view from top to bottom: a trade's row, or ~i for `groups[i]`. */
  order: Int32Array;
  groups: Extract<GridRow, { kind: 'group' }>[];
  matching: GridPage['matching'];
}

export interface GridTable {
  chunks: readonly Chunk[];
  valuation?: Valuation;
}

/** `keys` are given for a column that only the thread with the resolved book can work out. */
type Table = GridTable & { columns: TradeColumns; keys?: Float64Array };

const STATUSES: Record<NonNullable<GridView['status']>, (remark: Valuation['remarks'][number]) => boolean> = {
  failed: ({ error }) => error !== undefined,
  warned: ({ warnings }) => !!warnings?.length,
  matured: ({ matured }) => !!matured,
};

function filterRows({ chunks, valuation, columns }: Table, { search, status }: GridView): number[] {
  const words = search?.match(/\S+/g);
  const rows = words
    ? columns.rowsWith(chunks, words)
    : Array.from({ length: countRecords(chunks) }, (_, row) => row);
  if (!status) return rows;
  return valuation ? rows.filter((row) => STATUSES[status](valuation.remarks[valuation.remark[row]])) : [];
}

/** Orders text without regard to case, and numbers within it by size: T9 before T10. The same in every locale. */
function naturalKey(text: string): string {
  return text.toLowerCase().replace(/\d+/g, (digits) => `0${String.fromCharCode(digits.length)}${digits}`);
}

function isTradeColumn(column: SortColumn): column is TradeColumn {
  return column in TRADE_COLUMNS;
}

function figures(chunks: readonly Chunk[], valuation: Valuation, name: keyof typeof VALUE_FIGURES): Field[] {
  const valueOf = tradeValuesOf(valuation);
  let row = 0;
  return chunks.flatMap((chunk) =>
    (recordsOf(chunk) as Trade[]).map((trade) => {
      const value = valueOf(trade, row++);
      return 'error' in value ? undefined : VALUE_FIGURES[name](value, trade);
    }),
  );
}

/** Undefined or NaN where a row has nothing in the column. */
function sortKeys({ chunks, valuation, columns, keys }: Table, column: SortColumn): ArrayLike<Field> {
  if (isTradeColumn(column)) {
    const isText = TRADE_COLUMNS[column] === 'text';
    return columns.field(chunks, column, 'sort', (field) =>
      isText && typeof field === 'string' ? naturalKey(field) : field,
    );
  }
  if (!valuation) return [];
  if (keys) return keys.map((key, row) => (Number.isNaN(valuation.pvUsd[row]) ? NaN : key));
  if (column in VALUE_FIGURES) return figures(chunks, valuation, column as keyof typeof VALUE_FIGURES);
  if (column === 'pv' || column === 'pvUsd') return valuation[column];
  return (column === 'impliedVol' && valuation.figures[column]) || [];
}

/** Stable. Rows with nothing in the column come last, in either direction. */
function sortRows(table: Table, rows: number[], { by, descending }: NonNullable<GridView['sort']>): number[] {
  const keys = sortKeys(table, by) as ArrayLike<string | number>;
  const isBlank = (row: number): boolean => keys[row] === undefined || Number.isNaN(keys[row]);
  const sign = descending ? -1 : 1;
  return rows
    .filter((row) => !isBlank(row))
    .sort((a, b) => (keys[a] < keys[b] ? -sign : keys[a] > keys[b] ? sign : 0))
    .concat(rows.filter(isBlank));
}

function total(rows: number[], valuation?: Valuation): GridPage['matching'] {
  if (!valuation) return { count: rows.length, complete: false };
  const sum = { count: rows.length, pvUsd: 0, complete: true };
  for (const row of rows) {
    if (Number.isNaN(valuation.pvUsd[row])) sum.complete = false;
    else sum.pvUsd += valuation.pvUsd[row];
  }
  return sum;
}

function groupRows(
  { chunks, columns }: Table,
  rows: number[],
  column: NonNullable<GridView['groupBy']>,
): [string, number[]][] {
  const names = columns.field(chunks, column, 'group', (field = '') => String(field));
  const groups = new Map<string, number[]>();
  for (const row of rows) {
    const name = names[row];
    if (!groups.get(name)?.push(row)) groups.set(name, [row]);
  }
  return [...groups]
    .map((group) => ({ group, key: group[0] === '' ? '\uffff' : naturalKey(group[0]) }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .map(({ group }) => group);
}

function arrange(table: Table, view: GridView): Arrangement {
  const { valuation } = table;
  const filtered = filterRows(table, view);
  const matching = total(filtered, valuation);
  const rows = view.sort ? sortRows(table, filtered, view.sort) : filtered;
  if (!view.groupBy) return { order: Int32Array.from(rows), groups: [], matching };

  const collapsed = new Set(view.collapsed);
  const order: number[] = [];
  const groups = groupRows(table, rows, view.groupBy).map(([name, members], index) => {
    order.push(~index);
    if (!collapsed.has(name)) for (const row of members) order.push(row);
    return { kind: 'group' as const, name, ...total(members, valuation) };
  });
  return { order: Int32Array.from(order), groups, matching };
}

/** Undefined if the table was left out and this thread does not hold the one with that key. */
export function arrangeGrid(
  {
    key,
    table,
    view,
    keys,
  }: {
    key: string;
    table?: GridTable;
    view: GridView;
    keys?: Float64Array;
  },
  { workspace }: JobTools,
): Arrangement | undefined {
  if (table) workspace.grid = { key, table };
  const { grid, columns } = workspace;
  return grid?.key === key ? arrange({ ...grid.table, columns, keys }, view) : undefined;
}
