import type { CellAt, ReadOptions } from '#shared/importing';
import type { Problem, Question } from '#shared/problem';
import { cellText, type Cell, type Grid } from '../input/grid';
import { fileProblem, quoted } from '../input/refusal';
import { monthName, readDate, type DateOrder } from './dates';
import { isRatio, type Column, type FieldSpec } from './header';
import {
  MARKS,
  parseNumeral,
  plainNumber,
  scaled,
  splitAmount,
  valueOf,
  type Decimal,
  type RateUnit,
} from './numbers';
import type { ColumnSpellings } from './spellings';

/** How one file writes its numbers and dates. */
export interface Conventions {
  decimal: Decimal;
  dateOrder: DateOrder;
  /** Of a rate with no unit in its cell or header. */
  rateUnit: RateUnit;
}

export interface Survey {
  file: string;
  grid: Grid;
  spellings: ColumnSpellings;
  columns: (Column & Pick<FieldSpec, 'kind'>)[];
  questions: Problem[];
  /** Cells that the user should look at, although they can be read. */
  queried: CellAt[];
  notes: string[];
  warnings: string[];
}

interface Sighting {
  line: number;
  text: string;
}

/** The first cell that can be read only one way, for each way, and the first that reads differently both ways. */
type Evidence<Way extends string> = Partial<Record<Way | 'either', Sighting>>;

interface Choice<Way extends string> {
  option: Question['option'];
  subject: string;
  ways: Record<Way, string>;
  /** The way, as it reads this very text. Another example beside it would look like a misreading. */
  describe(text: string, way: Way): string;
  applies(column: Survey['columns'][number]): boolean;
  /** A quick test for cells that can add nothing to the evidence. */
  skips(text: string, evidence: Evidence<Way>): boolean;
  read(text: string, way: Way, column: Survey['columns'][number]): string | number | undefined;
}

/** Whether a cell is plainly written in a way that has been seen, and could not be the first to read two ways. */
function addsNothing(text: string, way: Decimal, evidence: Evidence<Decimal>): boolean {
  if (!evidence[way] || Number.isNaN(plainNumber(text, way, 'fraction'))) return false;
  return evidence.either !== undefined || text[0] === '0' || text.at(-4) !== MARKS[way];
}

const DECIMAL: Choice<Decimal> = {
  option: 'decimal',
  subject: 'decimal mark',
  ways: { point: 'a decimal point (1,250.50)', comma: 'a decimal comma (1.250,50)' },
  describe: (_, way) => `a decimal ${way}`,
  applies: ({ kind }) => kind !== undefined && kind !== 'date',
  skips: (text, evidence) =>
    addsNothing(text, 'point', evidence) || addsNothing(text, 'comma', evidence) || !/[.,]/.test(text),
  read(text, way, column) {
    const numeral = parseNumeral(text) ?? parseNumeral(splitAmount(text)?.figure ?? '');
    return numeral && valueOf(numeral, way, isRatio(column) ? (column.unit ?? 'fraction') : undefined);
  },
};

const DATE_ORDER: Choice<DateOrder> = {
  option: 'dateOrder',
  subject: 'order of day and month',
  ways: { dmy: 'the day first (25/02/2027)', mdy: 'the month first (02/25/2027)' },
  describe(text, way) {
    const [year, month, day] = (readDate(text, way) ?? '').slice(0, 10).split('-').map(Number);
    return `the ${way === 'dmy' ? 'day' : 'month'} first, so that is ${day} ${monthName(month)} ${year}`;
  },
  applies: ({ kind }) => kind === 'date',
  skips: (text) => text[4] === '-' && text[2] !== '-',
  read: (text, way) => readDate(text, way),
};

/** A bare fraction this large may be a percentage. */
export const SUSPECT_RATE = 0.25;
/** No bond is worth this many times its face, so a larger price is per hundred. */
export const LARGEST_BOND_PRICE = 5;

function gather<Way extends string>(
  choice: Choice<Way>,
  spellings: ColumnSpellings,
  columns: Survey['columns'],
): Evidence<Way> {
  const [first, second] = Object.keys(choice.ways) as Way[];
  const evidence: Evidence<Way> = {};
  for (const column of columns) {
    for (const row of spellings.examples(column.index)) {
      const cell = row.cell(column.index);
      if (typeof cell !== 'string' || cell === '' || choice.skips(cell, evidence)) continue;
      const [line, text] = [row.line, cell.trim()];
      const [one, other] = [choice.read(text, first, column), choice.read(text, second, column)];
      if (one !== other)
        evidence[one === undefined ? second : other === undefined ? first : 'either'] ??= { line, text };
    }
  }
  return evidence;
}

function ask(
  survey: Survey,
  option: Question['option'],
  ways: Record<string, string>,
  line: number,
  cause: string,
): void {
  const choices = Object.entries(ways).map(([value, way]) => ({
    value,
    label: way[0].toUpperCase() + way.slice(1),
  }));
  survey.questions.push(fileProblem(survey.file, cause, { line, question: { option, choices } }));
}

/** Decides from the file's cells. `presume` may settle what they leave open; else the user is asked. */
function decide<Way extends string>(
  choice: Choice<Way>,
  survey: Survey,
  presume: (text: string) => Way | undefined,
): Way {
  const ways = Object.keys(choice.ways) as Way[];
  const evidence = gather(choice, survey.spellings, survey.columns.filter(choice.applies));
  const at = ({ line, text }: Sighting): string => `${survey.grid.unit} ${line} has ${quoted(text)}`;
  const [first, second] = ways.map((way) => evidence[way]);
  const [one, other] = ways.map((way) => choice.ways[way]);
  if (first && second) {
    const cause = `${at(first)}, with ${one}, but ${at(second)}, with ${other}. Write them alike, or choose the ${choice.subject}.`;
    ask(survey, choice.option, choice.ways, Math.max(first.line, second.line), cause);
  }
  const shown = ways.filter((way) => evidence[way]);
  if (!evidence.either || shown.length > 1) return shown[0] ?? ways[0];

  const shownElsewhere = (): Way | undefined => {
    const ignored = gather(
      choice,
      survey.spellings,
      survey.columns.filter(({ field }) => field === null),
    );
    const found = ways.filter((way) => ignored[way]);
    return found.length === 1 ? found[0] : undefined;
  };
  const usual = presume(evidence.either.text);
  const way = shown[0] ?? usual ?? shownElsewhere();
  if (way === undefined) {
    const cause = `${at(evidence.either)}, which is ambiguous: it could have ${one} or ${other}. Choose the ${choice.subject}.`;
    ask(survey, choice.option, choice.ways, evidence.either.line, cause);
  } else if (way !== usual || shown.length === 0) {
    const { text } = evidence.either;
    survey.notes.push(`${quoted(text)} and its like were read with ${choice.describe(text, way)}.`);
  }
  return way ?? ways[0];
}

type BareRate = CellAt & { size: number };

/** The rates with no unit in columns where others have a percent sign. Whoever typed them may have meant either. */
function bareAmongPercentages({ columns, spellings }: Survey, decimal: Decimal): BareRate[] {
  const isPercentage = (cell: Cell): boolean =>
    typeof cell === 'object' || (typeof cell === 'string' && cell.includes('%'));
  return columns.flatMap(({ kind, unit, index, header }) => {
    if (kind !== 'rate' || unit || !spellings.examples(index).some((row) => isPercentage(row.cell(index))))
      return [];
    return spellings.rows.flatMap((row) => {
      const cell = row.cell(index);
      const numeral = isPercentage(cell) ? undefined : parseNumeral(cellText(cell));
      const size =
        numeral && !numeral.unit && (typeof cell === 'number' ? cell : valueOf(numeral, decimal, 'fraction'));
      return size ? { line: row.line, header, text: cellText(cell), size } : [];
    });
  });
}

const MOST_NAMED = 5;
const MOST_QUERIED = 200;

function nameEach(survey: Survey, rates: BareRate[], remark: (rate: BareRate) => string = () => ''): string {
  const named = rates
    .slice(0, MOST_NAMED)
    .map((rate) => `${quoted(rate.text)} on ${survey.grid.unit} ${rate.line}${remark(rate)}`);
  return named.join(', ') + (rates.length > MOST_NAMED ? `, and ${rates.length - MOST_NAMED} more` : '');
}

/** A bare rate is a fraction, unless one is so large that the file may be in percent. */
function questionBareRates(survey: Survey, decimal: Decimal, strays: BareRate[]): void {
  let largest = { size: 0, line: 0, text: '', header: '' };
  for (const { index, header } of survey.columns.filter(({ kind, unit }) => kind === 'rate' && !unit)) {
    for (const row of survey.spellings.examples(index)) {
      const cell = row.cell(index);
      if (cell === '' || typeof cell === 'object' || largest.size >= 1) continue;
      const text = cellText(cell);
      if (text.startsWith('0.0')) continue;
      let size = Math.abs(Number(text));
      if (Number.isNaN(size)) {
        const numeral = parseNumeral(text);
        size = numeral && !numeral.unit ? Math.abs(valueOf(numeral, decimal, 'fraction') ?? 0) : 0;
      }
      if (size > largest.size && size < Infinity) largest = { size, line: row.line, text, header };
    }
  }
  const place = `${survey.grid.unit} ${largest.line} has ${quoted(largest.text)} under ${quoted(largest.header)}`;
  // Under the format's own header a rate is a fraction by contract. Elsewhere 0.5 is likelier to be 0.5% than 50%.
  if (largest.size >= (largest.header === 'rate' ? 1 : SUSPECT_RATE)) {
    const ways = { percent: 'percent (3.5)', fraction: 'fractions (0.035)', bp: 'basis points (350)' };
    const cause =
      strays.length > 1
        ? `among percentages are rates with no unit: ${nameEach(survey, strays)}. Write each with %, or choose one unit for them all.`
        : `${place}, a rate with no unit. It could be in percent, a fraction or basis points. Choose the unit.`;
    ask(survey, 'rateUnit', ways, largest.line, cause);
  } else if (largest.size >= SUSPECT_RATE) {
    const percent = cellText({ fraction: largest.size });
    survey.warnings.push(
      `Rates with no unit are fractions, and ${place}, which is ${percent} a year. If the column is in percent, put (%) in its header.`,
    );
  }
}

/** Adds to the survey's questions whatever neither the options nor the cells settle. */
export function settleConventions(survey: Survey, options: ReadOptions, usualOrder?: DateOrder): Conventions {
  // Where commas part the cells, as in the product's own files, 1.025 has a decimal point.
  const pointed = survey.grid.delimiter === ',' || survey.grid.unit === 'entry';
  const decimal =
    options.decimal ??
    decide(DECIMAL, survey, (text) => (pointed && text.includes('.') ? 'point' : undefined));
  const dateOrder = options.dateOrder ?? decide(DATE_ORDER, survey, () => usualOrder);
  const { rateUnit = 'fraction' } = options;
  const strays = bareAmongPercentages(survey, decimal);
  survey.queried.push(...strays.slice(0, MOST_QUERIED).map(({ size, ...cell }) => cell));
  if (!options.rateUnit) questionBareRates(survey, decimal, strays);
  if (strays.length > 0 && survey.questions.length === 0) {
    const read = nameEach(
      survey,
      strays,
      ({ size }) => ` as ${cellText({ fraction: scaled(size, rateUnit) })}`,
    );
    survey.warnings.push(
      `Among percentages, rates with no unit were read: ${read}. Check each, and write it with %.`,
    );
  }
  return { decimal, dateOrder, rateUnit };
}
