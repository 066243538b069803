import { unguarded } from '#shared/csv';
import type { CellAt } from '#shared/importing';
import { InputError, type Problem, type Result } from '#shared/problem';
import { cellText, textsOf, type Cell, type Row } from '../input/grid';
import { fileProblem, quoted, refuseAny } from '../input/refusal';
import { isExcelDay, readDate, readTenor } from './dates';
import type { Column } from './header';
import { parseNumeral, plainNumber, scaled, splitAmount, valueOf, type RateUnit } from './numbers';
import type { Table } from './table';
import { readSymbol, type Vocabulary } from './words';

/** What is wrong with one row. It is thrown but is no `Error`, whose stack costs more than reading the row. */
export class RowFault {
  constructor(
    readonly field: string | undefined,
    readonly message: string,
  ) {}
}

export const MISSING = 'is missing. Fill it in.';
const BLANK = /^([-–—]+|n\/?a|null|none|nan|nat)$/i;

function wordIn(cell: Cell): string | undefined {
  if (cell === '') return undefined;
  const text = cellText(cell);
  return text && (text.length > 4 || !BLANK.test(text)) ? text : undefined;
}

export function required<T>(field: string, value: T | undefined): T {
  if (value === undefined) throw new RowFault(field, MISSING);
  return value;
}

/** Undefined where `read` finds a fault in its row. */
export function unlessFaulty<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (fault) {
    if (fault instanceof RowFault) return undefined;
    throw fault;
  }
}

/** The value of a schema's check, or its first complaint as the row's fault. */
export function checked<T>(result: Result<T>): T {
  if (result.ok) return result.value;
  const [{ path, message }] = result.problems;
  const field = path?.[0]?.toString();
  throw new RowFault(field, field ? message.slice(message.indexOf(': ') + 2) : message);
}

/** Reads a table's cells by field. An empty cell is undefined, and an unreadable one throws a `RowFault`. */
export class CellReader<Field extends string> {
  private readonly columns = new Map<string, Column<Field>>();
  private metDayNumber = false;

  /** The cells of `amount` may name their currency, which the caller must check. */
  constructor(
    readonly table: Table<Field>,
    private readonly amount?: Field,
  ) {
    for (const column of table.columns) if (column.field) this.columns.set(column.field, column);
  }

  column(field: Field): Column<Field> | undefined {
    return this.columns.get(field);
  }

  /** For a column of few distinct values: `read`, which must depend on that column alone, sees each just once. */
  remembering<Value>(field: Field, read: (row: Row) => Value): (row: Row) => Value {
    const index = this.columns.get(field)?.index;
    if (index === undefined) return read;
    const known = new Map<Cell, Value>();
    return (row) => {
      const cell = row.cell(index);
      let value = known.get(cell);
      if (value === undefined) known.set(cell, (value = read(row)));
      return value;
    };
  }

  /** A user's own text, such as an id. */
  text(row: Row, field: Field): string | undefined {
    const column = this.columns.get(field);
    const text = column && cellText(row.cell(column.index));
    return text ? (this.table.grid.delimiter ? unguarded(text) : text) : undefined;
  }

  /** The cell's text, unless it is a placeholder such as a dash. */
  word(row: Row, field: Field): string | undefined {
    const column = this.columns.get(field);
    return column && wordIn(row.cell(column.index));
  }

  symbol(row: Row, field: Field): string | undefined {
    const text = this.word(row, field);
    return text && readSymbol(text);
  }

  choice<Value extends string>(row: Row, field: Field, words: Vocabulary<Value>): Value | undefined {
    const text = this.word(row, field);
    if (text === undefined) return undefined;
    return words.find(text) ?? this.refuse(field, text, `known. Use one of ${words.values.join(', ')}`);
  }

  date(row: Row, field: Field): string | undefined {
    const text = this.word(row, field);
    return text && (this.readDate(text) ?? this.refuse(field, text, 'a date. Write it as 2027-02-25'));
  }

  dateOrTenor(row: Row, field: Field): string | undefined {
    const text = this.word(row, field);
    const expected = 'a date such as 2027-02-25 or a tenor such as 3M';
    return text && (readTenor(text) ?? this.readDate(text) ?? this.refuse(field, text, expected));
  }

  rate(row: Row, field: Field): number | undefined {
    return this.number(row, field, this.columns.get(field)?.unit ?? this.table.conventions.rateUnit);
  }

  /** `unit` is that of a cell that has none of its own. */
  number(row: Row, field: Field, unit?: RateUnit): number | undefined {
    const column = this.columns.get(field);
    const cell = column ? row.cell(column.index) : '';
    if (typeof cell === 'object') return cell.fraction;
    if (typeof cell === 'number') return unit ? scaled(cell, unit) : cell;
    const { decimal } = this.table.conventions;
    const plain = plainNumber(cell, decimal, unit);
    if (Number.isFinite(plain)) return plain;
    const text = wordIn(cell);
    if (text === undefined) return undefined;
    const numeral =
      parseNumeral(text) ??
      (field === this.amount ? parseNumeral(splitAmount(text)?.figure ?? '') : undefined);
    const expected = `a number. Write it as ${decimal === 'point' ? '1250.5' : '1250,5'}`;
    return (numeral && valueOf(numeral, decimal, unit)) ?? this.refuse(field, text, expected);
  }

  /** For a survey of a column, or a figure that only serves as a check. An unreadable cell is undefined too. */
  numberIfAny(row: Row, field: Field): number | undefined {
    return unlessFaulty(() => this.number(row, field));
  }

  /** Refuses a row whose cells have slid to the right, as an unquoted 1,250 makes them. */
  checkAlignment(row: Row): void {
    const { width, grid } = this.table;
    if (row.width <= width || !grid.delimiter) return;
    const cells = textsOf(row);
    const splitNumber = grid.delimiter === ',' && /(^|,)[-(]?\d{1,3},\d{3}([,.)]|$)/.test(cells.join());
    if (!splitNumber && !cells.slice(width).some(Boolean)) return;
    const cause = `there are ${row.width} cells, but the header has ${width}. Put quotation marks around any cell that holds ${quoted(grid.delimiter)}.`;
    throw new RowFault(undefined, cause);
  }

  /** `line 7, Maturity Date: …` */
  describe(row: Row, fault: unknown): string {
    if (!(fault instanceof RowFault)) throw fault;
    const column = fault.field && `, ${this.columns.get(fault.field)?.header ?? fault.field}`;
    return `${this.table.grid.unit} ${row.line}${column ?? ''}: ${fault.message}`;
  }

  /** The cell that a fault is in, if it is in one. */
  cellAt(row: Row, fault: unknown): CellAt | undefined {
    const column = fault instanceof RowFault && fault.field ? this.columns.get(fault.field) : undefined;
    return (
      column && {
        line: row.line,
        header: column.header,
        text: cellText(row.cell(column.index)).slice(0, 1000),
      }
    );
  }

  /** For market data, where one bad row or open question spoils the file. */
  readAll(read: (row: Row) => void, rows = this.table.rows): void {
    const { file, blockers } = this.table;
    if (blockers.length > 0) throw new InputError(blockers);
    const problems: Problem[] = [];
    for (const row of rows) {
      try {
        this.checkAlignment(row);
        read(row);
      } catch (fault) {
        problems.push(fileProblem(file, this.describe(row, fault), { line: row.line }));
      }
    }
    refuseAny(file, problems);
  }

  private readDate(text: string): string | undefined {
    const date = readDate(text, this.table.conventions.dateOrder);
    if (!this.metDayNumber && isExcelDay(text)) {
      this.metDayNumber = true;
      this.table.warnings.push(
        `Numbers in place of dates were read as Excel counts its days: ${text} is ${date}.`,
      );
    }
    return date;
  }

  private refuse(field: Field, text: string, expected: string): never {
    const cause = /^#[A-Z]/.test(text)
      ? `the cell holds the spreadsheet error ${text}. Mend or recalculate its formula, and save again.`
      : `${quoted(text)} is not ${expected}.`;
    throw new RowFault(field, cause);
  }
}
