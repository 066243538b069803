import { dayOf, parseInstant } from '#shared/dates';
import type { History, HistoryOptions, Series } from '#shared/history';
import type { FileData } from '#shared/importing';
import { InputError, type Problem } from '#shared/problem';
import { counted } from '#shared/wording';
import { chooseGrid } from '../input/choose-grid';
import { readContent } from '../input/content';
import { cellText, type Row } from '../input/grid';
import { quoted, refusal } from '../input/refusal';
import { groupBy, median } from '../lists';
import { isTreasury, readTreasury } from '../market/treasury';
import { settleConventions, type Conventions } from '../table/conventions';
import { ColumnSpellings } from '../table/spellings';
import { checkNotRuined, dailyCloses, type Reading } from './closes';
import { historyLayout, type HistoryColumn } from './columns';
import { gridsOf } from './json';
import { isDatedContract, naming, namingOfFile, type Naming } from './names';
import { yieldSeries } from './yields';

const NOT_A_HISTORY =
  'this is not a history. It needs a column of dates and a column of closes, a row for each day.';

/** Deribit's index began on this day. Neither coin's price has been under `MOST_DVOL` since. */
const FIRST_DVOL_DAY = dayOf(parseInstant('2021-03-24'));
const MOST_DVOL = 300;

export interface HistoryReading {
  histories: History[];
  notes: string[];
  warnings: string[];
}

/** One coin's rows and column. */
interface Part {
  rows: Row[];
  column: HistoryColumn;
  /** What its own symbol or header says. */
  own: Naming;
  hasSymbol: boolean;
}

function closeColumns(reading: Reading, options: HistoryOptions): HistoryColumn[] {
  const { file, layout } = reading;
  const mapped = Object.entries(options.mapping ?? {}).find(([, field]) => field === 'close')?.[0];
  const named = (wanted?: string): HistoryColumn | undefined =>
    layout.numbers.find(({ header }) => header.toLowerCase() === wanted?.toLowerCase());
  const chosen = named(options.closeColumn) ?? named(mapped);
  if (chosen) return [chosen];
  const { closes, numbers } = layout;
  const subjects = new Set(closes.map(({ naming }) => `${naming.coins} ${naming.isVolatility}`));
  if (closes.length > 0 && subjects.size === closes.length) return closes;
  for (const column of closes) checkNotRuined(reading, column);
  const choices = (closes.length > 0 ? closes : numbers).map(({ header }) => ({
    value: header,
    label: header,
  }));
  throw refusal(file, 'no one column is plainly the close. Choose it, or head it "Close".', {
    question: { option: 'closeColumn', choices },
  });
}

function conventionsOf(reading: Reading, closes: HistoryColumn[], options: HistoryOptions): Conventions {
  const { file, layout, warnings } = reading;
  const { grid, rows, date, numbers } = layout;
  const [questions, notes]: [Problem[], string[]] = [[], []];
  const columns = [
    { ...date, field: 'date', kind: 'date' as const },
    ...numbers.map((column) =>
      closes.includes(column)
        ? { ...column, field: 'close', kind: 'number' as const }
        : { ...column, field: null },
    ),
  ];
  const conventions = settleConventions(
    { file, grid, spellings: new ColumnSpellings(rows), columns, questions, notes, warnings, queried: [] },
    options,
  );
  if (questions.length > 0) throw new InputError(questions);
  return conventions;
}

/** A wide table has a column for each coin, and a long one a symbol on each row. */
function partsOf({ file, layout }: Reading, closes: HistoryColumn[], stated?: string): Part[] {
  const { rows, symbols } = layout;
  const symbol = symbols.find(({ index }) => {
    const { coins, isVolatility } = naming(cellText(rows[0].cell(index)), true);
    return isVolatility || (coins.length > 0 && !/^(USD|EUR|GBP)$/.test(coins[0]));
  });
  if (!symbol && stated && closes.length === 1)
    return [{ rows, column: closes[0], own: naming(stated, true), hasSymbol: true }];
  if (!symbol || closes.length > 1)
    return closes.map((column) => ({ rows, column, own: column.naming, hasSymbol: false }));
  const [column] = closes;
  const spellings = groupBy(rows, (row) => cellText(row.cell(symbol.index)));
  const parts = new Map<string, Part>();
  for (const [text, own] of spellings) {
    if (text === '' || text === symbol.header) continue;
    if (isDatedContract(text))
      throw refusal(
        file,
        `${quoted(text)} is a contract that expires, and a history is of a coin. Download its spot or index price.`,
      );
    const named = naming(text, true);
    const key = `${named.coins[0]} ${named.foreign} ${named.isVolatility}`.toUpperCase();
    parts.set(key, { rows: [...(parts.get(key)?.rows ?? []), ...own], column, own: named, hasSymbol: true });
  }
  const all = [...parts.values()];
  if (all.length === 1) return [{ ...all[0], rows }];
  const isLong = all.some((part) => part.rows.length > 10);
  const stray =
    spellings.get('')?.find((row) => cellText(row.cell(column.index))) ??
    all.find((part) => isLong && part.rows.length === 1)?.rows[0];
  if (!stray) return all;
  const text = cellText(stray.cell(symbol.index));
  const cause = text ? `the symbol ${quoted(text)}, which no other has` : 'a close but no symbol';
  throw refusal(file, `${layout.grid.unit} ${stray.line} has ${cause}. Correct it, or remove it.`, {
    line: stray.line,
  });
}

function seriesOf(reading: Reading, part: Part, conventions: Conventions, given?: Naming): Series {
  const { file, layout, notes, warnings } = reading;
  const { days, values } = dailyCloses(reading, part.rows, part.column, conventions);
  const [heading, name] = [naming(layout.heading.join(' ')), namingOfFile(file)];
  const teller = [part.own, heading, name].find(({ coins }) => coins.length === 1);
  const unit = [part.own, part.column.naming, name].find((each) => each.foreign ?? each.inDollars);
  // With nothing else to go by, a name such as ETHBTC is that of a cross rate.
  const foreign = unit ? unit.foreign : !teller && name.coins.length === 2 && name.coins[1];
  if (foreign)
    throw refusal(
      file,
      `its prices are in ${foreign}, and a history must be in dollars. Download the USD or USDT pair.`,
    );

  const [stated] = teller?.coins ?? [];
  const currency = given?.coins[0] ?? stated;
  if (currency === undefined)
    throw refusal(file, 'it does not say which coin it is of. Give the coin.', {
      question: { option: 'coin' },
    });
  if (!given && teller === name) notes.push(`${file}: took the coin, ${currency}, from the file’s name.`);
  if (stated && stated.toUpperCase() !== currency.toUpperCase())
    warnings.push(`${file} seems to be of ${stated}, and stands in for ${currency} as you asked.`);

  const isNamed = [given, part.own, part.column.naming].some((each) => each?.isVolatility);
  const isAlone = layout.closes.length <= 1;
  const isSmall = values.every((value) => value < MOST_DVOL);
  const isTitled = isAlone && isSmall && (name.isVolatility || /dvol/i.test(layout.heading.join()));
  const isDeribits =
    isSmall &&
    part.hasSymbol &&
    layout.areCloses &&
    /^(BTC|ETH)$/.test(stated) &&
    days[0] >= FIRST_DVOL_DAY &&
    layout.numbers.length === 4;
  if (!isNamed && !isTitled && !isDeribits) return { measure: 'price', currency, days, values };
  if (!isNamed && !isTitled)
    notes.push(
      `${file}: its closes are too low to be ${stated} prices, and were read as DVOL, the implied volatility.`,
    );
  // No coin's implied volatility has been near 5%, or 500%.
  const scale = (median(values) ?? 0) > 5 ? 100 : 1;
  return { measure: 'volatility', currency, days, values: values.map((value) => value / scale) };
}

/** Prices, implied volatilities or Treasury yields, as they were downloaded. A file may hold several coins. */
export async function readHistory(data: FileData, options: HistoryOptions = {}): Promise<HistoryReading> {
  const content = gridsOf(await readContent(data, options));
  const { file } = content;
  if (content.grids.length === 0) throw refusal(file, NOT_A_HISTORY);
  const grid = chooseGrid(content, options, (each) => isTreasury(each) || !!historyLayout(each));
  if (isTreasury(grid)) {
    const { treasury, warnings } = readTreasury(content, grid, options);
    if (!treasury || treasury.source === 'overnight')
      throw refusal(
        file,
        'an overnight rate does not say how longer yields moved. Use the Treasury’s par yield curve rates.',
      );
    return { histories: [{ source: file, series: yieldSeries(treasury) }], notes: [], warnings };
  }
  const layout = historyLayout(grid);
  if (!layout) throw refusal(file, NOT_A_HISTORY);
  const reading: Reading = { file, layout, notes: [], warnings: [] };
  const closes = closeColumns(reading, options);
  for (const column of closes) checkNotRuined(reading, column);
  const conventions = conventionsOf(reading, closes, options);

  const given = options.coin === undefined ? undefined : givenCoin(options.coin);
  const all = partsOf(reading, closes, content.symbol);
  if (all.length === 0) throw refusal(file, NOT_A_HISTORY);
  const isWanted = ({ own }: Part): boolean => own.coins[0]?.toUpperCase() === given?.coins[0].toUpperCase();
  const inDollars = all.filter(({ own }) => !own.foreign);
  const parts =
    all.length === 1
      ? all
      : (inDollars.length > 0 ? inDollars : all).filter((part) => !given || isWanted(part));
  if (parts.length === 0) {
    const held = all.map(({ own, column }) => own.coins[0] ?? quoted(column.header)).join(', ');
    throw refusal(file, `it holds ${held}, and not ${options.coin}. Name one of those, or none.`);
  }
  const others = all.filter((part) => !parts.includes(part) && part.own.foreign && !given);
  if (others.length > 0)
    reading.notes.push(`${file}: left out ${counted(others.length, 'market')} not priced in dollars.`);
  const histories = parts.map((part) => ({
    source: file,
    series: [seriesOf(reading, part, conventions, given)],
  }));
  return { histories, notes: [...new Set(reading.notes)], warnings: [...new Set(reading.warnings)] };
}

function givenCoin(text: string): Naming {
  const found = naming(text, true);
  // A symbol that names no pair is taken whole, whatever it ends in.
  return found.coins.length === 1 && !found.foreign ? found : { ...found, coins: [text] };
}
