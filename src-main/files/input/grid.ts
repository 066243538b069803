import { LIMITS } from '#shared/limits';
import { grouped } from '#shared/wording';
import { overLimit, refusal } from './refusal';

/** Text as typed, a spreadsheet's number, or its percentage. A spreadsheet's dates arrive as ISO text. */
export type Cell = string | number | { fraction: number };

/** Gives cells that are written alike one number. */
export interface Speller {
  ofCell(cell: Cell): number;
  /** The quick way with a short part of a file, which need not be cut out. It gives −1 for any other. */
  ofSpan(text: string, start: number, end: number): number;
}

export interface Row {
  /** The line of a text file, the row of a sheet, or the entry of a JSON list, from 1. */
  readonly line: number;
  readonly width: number;
  /** Empty beyond the row's width. */
  cell(index: number): Cell;
  spell(index: number, speller: Speller): number;
}

export class ListedRow implements Row {
  constructor(
    readonly line: number,
    private readonly cells: Cell[],
  ) {}

  get width(): number {
    return this.cells.length;
  }

  cell(index: number): Cell {
    return this.cells[index] ?? '';
  }

  spell(index: number, speller: Speller): number {
    return speller.ofCell(this.cell(index));
  }
}

/** The text of a row's cells, as far as a table may reach and one further. */
export function textsOf(row: Row): string[] {
  return Array.from({ length: Math.min(row.width, LIMITS.columns + 1) }, (_, i) => cellText(row.cell(i)));
}

/** The rows of a file or sheet that hold anything, before any is taken as the header. */
export interface Grid {
  /** What `Row.line` counts. */
  unit: 'line' | 'row' | 'entry';
  rows: Row[];
  sheet?: string;
  hidden?: boolean;
  delimiter?: string;
}

export function cellText(cell: Cell): string {
  if (typeof cell === 'string') return cell.trim();
  if (typeof cell === 'object') return `${Number((cell.fraction * 100).toPrecision(15))}%`;
  return String(cell);
}

export function isFilled(cell: Cell): boolean {
  return cellText(cell) !== '';
}

/** Room for titles, the header and totals. */
const SPARE_ROWS = 1000;

export function checkGridSize(file: string, rows: number, cells: number): void {
  if (rows > LIMITS.trades + SPARE_ROWS) throw overLimit(file, `${grouped(LIMITS.trades)} rows`);
  if (cells > LIMITS.cells) throw overLimit(file, `${grouped(LIMITS.cells)} cells`);
}

export function checkCellLength(file: string, length: number, unit: Grid['unit'], line: number): void {
  if (length <= LIMITS.cellLength) return;
  const cause = `${unit} ${line} has a value over the limit of ${grouped(LIMITS.cellLength)} characters. Shorten it.`;
  throw refusal(file, cause, { code: 'limit', line });
}

/** JSON can spell a number too large to hold, which must not pass for one. */
export function cellOfJson(value: unknown): Cell {
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  return typeof value === 'string' ? value : value == null ? '' : JSON.stringify(value);
}

/** A list of JSON objects as a grid, with their keys for a header. */
export function gridOfRecords(file: string, records: Record<string, unknown>[]): Grid {
  const keys = new Set<string>();
  for (const record of records) for (const key of Object.keys(record)) keys.add(key);
  if (keys.size > LIMITS.columns) throw overLimit(file, `${grouped(LIMITS.columns)} columns`);
  checkGridSize(file, records.length, records.length * keys.size);
  const header = [...keys];
  const rows = records.map(
    (record, i) =>
      new ListedRow(
        i + 1,
        header.map((key) => cellOfJson(Object.hasOwn(record, key) ? record[key] : '')),
      ),
  );
  return { unit: 'entry', rows: [new ListedRow(0, header), ...rows] };
}
