// Kept in place of papaparse because it is quicker: at least 1.3 times on 100,000 rows, plain or quoted, with every cell
// read (`npm run bench -- readers`). It only notes where each cell ends, and cuts it out when it is asked for.
import { LIMITS } from '#shared/limits';
import { checkCellLength, checkGridSize, type Grid, type Row, type Speller } from './grid';
import { refusal } from './refusal';

const DELIMITERS = ['\t', ';', ',', '|'];
const DECLARATION = /^"?sep=([^\w\r\n"])"?[,;\t ]*(?=[\r\n]|$)/i;
const SAMPLE_LENGTH = 20_000;
const [NEWLINE, RETURN, SPACE, QUOTE] = [10, 13, 32, 34];

/** The commonest candidate outside quotes. A comma between digits counts for little: it may be part of a number. */
function detectDelimiter(text: string): string {
  const sample = text.slice(0, SAMPLE_LENGTH).replace(/"[^"]*"/g, '""');
  const withinNumbers = sample.match(/\d,(?=\d)/g)?.length ?? 0;
  const scores = DELIMITERS.map(
    (each) => sample.split(each).length - (each === ',' ? 0.9 * withinNumbers : 0),
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Finds one character's places in order, by the engine's search, which is quicker than a loop. */
class Finder {
  private found = -1;

  constructor(
    private readonly text: string,
    private readonly mark: string,
  ) {}

  /** The first place from `from` on, or the end of the text. */
  next(from: number): number {
    if (this.found < from) {
      const found = this.text.indexOf(this.mark, from);
      this.found = found < 0 ? this.text.length : found;
    }
    return this.found;
  }
}

class Scanner {
  /** Cell k lies between `bounds[k]` and `bounds[k + 1]`, exclusive. */
  private bounds = new Int32Array(1024);
  private count = 0;
  private line = 1;
  private hasQuotes = false;
  /** Whether any quoted cell holds a quotation mark or a line break. */
  private hasEscapes = false;
  readonly rows: Row[] = [];

  /** `text` ends with a line break. */
  constructor(
    private readonly file: string,
    private readonly text: string,
    private readonly delimiter: number,
  ) {
    const [newlines, returns, quotes, delimiters] = ['\n', '\r', '"', String.fromCharCode(delimiter)].map(
      (mark) => new Finder(text, mark),
    );
    for (let at = 0; at < text.length;) {
      const end = Math.min(newlines.next(at), returns.next(at));
      const first = text.charCodeAt(at);
      const isPlain =
        quotes.next(at) > end && end - at <= LIMITS.cellLength && first > SPACE && first !== delimiter;
      at = isPlain ? this.splitRow(at, end, delimiters) : this.scanRow(at);
    }
  }

  cell(k: number): string {
    const start = this.bounds[k] + 1;
    const end = this.bounds[k + 1];
    if (!this.hasQuotes) return this.text.slice(start, end);
    let open = start;
    while (open < end && this.text.charCodeAt(open) === SPACE) open++;
    if (open === end || this.text.charCodeAt(open) !== QUOTE) return this.text.slice(start, end);
    let close = end - 1;
    while (this.text.charCodeAt(close) !== QUOTE) close--;
    const inner = this.text.slice(open + 1, close);
    return this.hasEscapes ? inner.replaceAll('""', '"').replace(/\r{1,2}\n|\r/g, '\n') : inner;
  }

  spell(k: number, speller: Speller): number {
    const number = speller.ofSpan(this.text, this.bounds[k] + 1, this.bounds[k + 1]);
    return number >= 0 ? number : speller.ofCell(this.cell(k));
  }

  /** The last character of the line break at `at`. A CRLF that was written as text on Windows has two CRs. */
  private endOfBreak(at: number): number {
    const { text } = this;
    if (text.charCodeAt(at) === NEWLINE) return at;
    const next = text.charCodeAt(at + 1) === RETURN ? at + 2 : at + 1;
    return text.charCodeAt(next) === NEWLINE ? next : at;
  }

  private checkSize(): void {
    checkGridSize(this.file, this.rows.length, this.count - this.rows.length);
  }

  private mark(at: number): void {
    if (this.count === this.bounds.length) {
      this.checkSize();
      const bounds = new Int32Array(Math.ceil(this.count * 1.5));
      bounds.set(this.bounds);
      this.bounds = bounds;
    }
    this.bounds[this.count++] = at;
  }

  private endCell(at: number, line: number): void {
    checkCellLength(this.file, at - this.bounds[this.count - 1] - 1, 'line', line);
    this.mark(at);
  }

  /** The quick way with a row that is not blank, and has no quotation mark and no room for too long a cell. */
  private splitRow(start: number, end: number, delimiters: Finder): number {
    const first = this.count;
    for (let at = start - 1; at < end; at = delimiters.next(at + 1)) this.mark(at);
    this.mark(end);
    this.rows.push(new ScannedRow(this, first, this.count - first - 1, this.line++));
    this.checkSize();
    return this.endOfBreak(end) + 1;
  }

  /** Keeps the row unless it is blank, and returns where the next one starts. */
  private scanRow(start: number): number {
    const { text, delimiter, line, count: first } = this;
    let rowFilled = false;
    let cellStarted = false;
    let at = start;
    this.mark(at - 1);
    for (let code; (code = text.charCodeAt(at)) !== NEWLINE && code !== RETURN; at++) {
      if (code === delimiter) {
        this.endCell(at, line);
        cellStarted = false;
      } else if (code === QUOTE && !cellStarted) {
        const close = this.skipQuoted(at, line);
        rowFilled ||= close > at + 1;
        at = close;
      } else if (code !== SPACE) {
        rowFilled = cellStarted = true;
      }
    }
    this.endCell(at, line);
    this.line++;
    if (rowFilled) this.rows.push(new ScannedRow(this, first, this.count - first - 1, line));
    else this.count = first;
    this.checkSize();
    return this.endOfBreak(at) + 1;
  }

  /** Returns the place of the closing quotation mark. */
  private skipQuoted(open: number, line: number): number {
    const { text } = this;
    this.hasQuotes = true;
    let close = open + 1;
    for (; close < text.length; close++) {
      const code = text.charCodeAt(close);
      if (code === NEWLINE || code === RETURN) {
        this.line++;
        this.hasEscapes = true;
        close = this.endOfBreak(close);
      }
      if (code !== QUOTE) continue;
      if (text.charCodeAt(close + 1) !== QUOTE) break;
      this.hasEscapes = true;
      close++;
    }
    let next = close + 1;
    while (text.charCodeAt(next) === SPACE && SPACE !== this.delimiter) next++;
    const after = text.charCodeAt(next);
    if (after === this.delimiter || after === NEWLINE || after === RETURN) return close;
    const cause =
      'a quotation mark is not closed, or has text after it. Close it, or double it within a cell.';
    throw refusal(this.file, `line ${line}: ${cause}`, { line });
  }
}

class ScannedRow implements Row {
  constructor(
    private readonly scanner: Scanner,
    private readonly first: number,
    readonly width: number,
    readonly line: number,
  ) {}

  cell(index: number): string {
    return index < this.width ? this.scanner.cell(this.first + index) : '';
  }

  spell(index: number, speller: Speller): number {
    return index < this.width ? this.scanner.spell(this.first + index, speller) : speller.ofCell('');
  }
}

/** Reads CSV, TSV and their kin. */
export function parseDelimited(file: string, source: string): Grid {
  const declared = DECLARATION.exec(source);
  const text = declared ? source.slice(declared[0].length) : source;
  const delimiter = declared?.[1] ?? detectDelimiter(text);
  const { rows } = new Scanner(file, text.endsWith('\n') ? text : `${text}\n`, delimiter.charCodeAt(0));
  return { unit: 'line', rows, delimiter };
}
