import type { CellAt, ReadOptions } from '#shared/importing';
import { LIMITS } from '#shared/limits';
import type { Problem } from '#shared/problem';
import { counted, grouped } from '#shared/wording';
import type { Grids } from '../input/content';
import { isFilled, ListedRow, textsOf, type Grid, type Row } from '../input/grid';
import { fileProblem, overLimit, quoted, refusal } from '../input/refusal';
import { groupBy } from '../lists';
import { settleConventions, type Conventions } from './conventions';
import type { DateOrder } from './dates';
import { findHeader, mapColumns, type Column, type Layout } from './header';
import { dataRows } from './rows';
import { ColumnSpellings } from './spellings';
import { isNearly, simplified } from './words';

/** A grid with its header found, its columns mapped and its conventions settled. */
export interface Table<Field extends string> {
  file: string;
  grid: Grid;
  columns: Column<Field>[];
  /** How many cells the header has. */
  width: number;
  /** The rows of data. */
  rows: Row[];
  /** Of the rows that the table was opened with. */
  spellings: ColumnSpellings;
  conventions: Conventions;
  /** What must be settled before any row can be trusted. */
  blockers: Problem[];
  queried: CellAt[];
  /** What was decided about the file and its columns, and which rows were passed over. */
  notes: string[];
  rowNotes: string[];
  warnings: string[];
}

function reviewColumns<Field extends string>(
  table: Omit<Table<Field>, 'conventions'>,
  fields: Field[],
): void {
  const { file, columns, rows } = table;
  const holder = (field: Field): string | undefined => columns.find((each) => each.field === field)?.header;
  const ignored = columns.filter(
    ({ field, index }) => !field && rows.some((row) => isFilled(row.cell(index))),
  );
  for (const { header, displaced } of ignored) {
    if (displaced) {
      const both = `${quoted(holder(displaced.field) ?? '')} and ${quoted(header)} both look like the ${displaced.field}`;
      if (displaced.sameName)
        table.blockers.push(fileProblem(file, `the columns ${both}. Remove or ignore one.`));
      else table.warnings.push(`The columns ${both}. The first of these was used.`);
      continue;
    }
    const meant = fields.find((field) => !holder(field) && isNearly(simplified(header), simplified(field)));
    if (meant)
      table.warnings.push(`The column ${quoted(header)} was ignored. If it is the ${meant}, rename it.`);
  }
  if (ignored.length > 0 && table.grid.unit !== 'entry') {
    table.notes.push(`Ignored columns: ${ignored.map(({ header }) => quoted(header)).join(', ')}.`);
  }
}

/** A download that broke off leaves a last row that may still read as a trade. */
function warnIfCutShort({ grid, rows, width, warnings }: Omit<Table<string>, 'conventions'>): void {
  const short = rows.findIndex((row) => row.width < width);
  if (grid.delimiter && short > 0 && short === rows.length - 1) {
    warnings.push(
      `Line ${rows[short].line}, the last, has fewer cells than the others. Check that the file is whole.`,
    );
  }
}

/** With the cells that the user retyped in the preview. */
function corrected(rows: Row[], columns: Column[], corrections: CellAt[] = []): Row[] {
  if (corrections.length === 0) return rows;
  const byLine = groupBy(corrections, ({ line }) => line);
  return rows.map((row) => {
    const own = byLine.get(row.line);
    if (!own) return row;
    const cells = Array.from({ length: Math.max(row.width, columns.length) }, (_, i) => {
      return own.findLast(({ header }) => header === columns[i]?.header)?.text ?? row.cell(i);
    });
    return new ListedRow(row.line, cells);
  });
}

export function openTable<Field extends string>(
  content: Grids,
  grid: Grid,
  layout: Layout<Field>,
  options: ReadOptions,
  usualOrder?: DateOrder,
): Table<Field> {
  const { file } = content;
  const fields = Object.keys(layout.fields) as Field[];
  const { index } = findHeader(grid, layout, options.mapping);
  const { width } = grid.rows[index];
  const padded = textsOf(grid.rows[index]);
  const headers = padded.slice(0, padded.findLastIndex(Boolean) + 1);
  if (headers.length > LIMITS.columns) throw overLimit(file, `${grouped(LIMITS.columns)} columns`);
  const columns = mapColumns(padded, layout, options.mapping).map((column) => {
    if (column.field && !fields.includes(column.field))
      throw refusal(
        file,
        `a column cannot be read as ${quoted(column.field)}. Use one of ${fields.join(', ')}.`,
      );
    const spec = column.field ? layout.fields[column.field] : undefined;
    return { ...column, kind: spec?.kind, unit: column.unit ?? spec?.unit };
  });

  const notes = [
    ...content.notes,
    ...(content.grids.length > 1 ? [`Read the sheet ${quoted(grid.sheet ?? '')}.`] : []),
  ];
  const keys = columns.filter(({ field }) => field && layout.keys.includes(field)).map((each) => each.index);
  const rowNotes: string[] = [];
  const rows = corrected(dataRows(grid, index, headers, keys, rowNotes), columns, options.corrections);
  const retyped = options.corrections?.length;
  if (retyped) notes.push(`Read ${counted(retyped, 'cell')} as retyped. The file itself is not changed.`);
  const table = {
    file,
    grid,
    columns,
    width,
    rows,
    spellings: new ColumnSpellings(rows),
    blockers: [] as Problem[],
    queried: [] as CellAt[],
    notes,
    rowNotes,
    warnings: [] as string[],
  };
  reviewColumns(table, fields);
  warnIfCutShort(table);
  const conventions = settleConventions({ ...table, questions: table.blockers }, options, usualOrder);
  return { ...table, conventions };
}
