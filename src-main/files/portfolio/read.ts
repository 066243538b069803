import type { ColumnMapping, FileData, PortfolioReading, ReadOptions } from '#shared/importing';
import { InputError, type Problem } from '#shared/problem';
import { chooseGrid } from '../input/choose-grid';
import { fileWarnings, isScenarioJson, readContent, type Grids } from '../input/content';
import { textsOf, type Grid, type Row } from '../input/grid';
import { fileProblem, quoted, refusal } from '../input/refusal';
import { CellReader, RowFault } from '../table/cells';
import { findHeader, withHeaderRow, withInstrumentColumn } from '../table/header';
import type { Instrument } from '../table/instruments';
import { lookOf, PRICE_HISTORY } from '../table/looks';
import { listLines } from '../table/rows';
import { openTable } from '../table/table';
import { kindOfLog } from './events';
import { IdIndex } from './id-index';
import { isOwnPortfolio, readJsonPortfolio } from './json';
import { PORTFOLIO_LAYOUT, type PortfolioField } from './layout';
import { LikeRows } from './like-rows';
import type { PositionUnits } from './position-units';
import { addBadRow, checkCount, describeColumns, emptyReading, repeatedId, warnOfStrikes } from './reading';
import { TradeRowReader } from './trade-row';

/** OKX gives each position the id of its last fill, which is no id of the position. */
function notOfTheTrade(grid: Grid): ColumnMapping {
  const headers = textsOf(grid.rows[findHeader(grid, PORTFOLIO_LAYOUT).index]);
  return headers.includes('instId') && headers.includes('tradeId') ? { tradeId: null } : {};
}

function missingColumns(cells: CellReader<PortfolioField>): Problem[] {
  const needed: PortfolioField[] = cells.column('instrument')
    ? ['quantity']
    : ['type', 'currency', 'quantity'];
  const missing = needed.filter((field) => !cells.column(field));
  if (missing.length === 0) return [];
  const { file, columns } = cells.table;
  const known = lookOf(columns.map(({ header }) => header));
  if (known && !cells.column('quantity')) return [fileProblem(file, known)];
  const found = columns.slice(0, 20).map(({ header }) => quoted(header));
  const isPrices =
    !cells.column('quantity') && columns.some(({ header }) => /^(mark(?!et)|bid|ask|implied)/i.test(header));
  const look = isPrices ? 'this seems to be market data, which belongs in a scenario: ' : '';
  const cause = `${look}no column holds the ${missing.join(' or the ')}. The headers are ${found.join(', ')}. Add, rename or map a column.`;
  return [fileProblem(file, cause)];
}

function readRows(
  cells: CellReader<PortfolioField>,
  reader: TradeRowReader,
  units: PositionUnits | undefined,
  reading: PortfolioReading,
): void {
  const { rows, grid } = cells.table;
  const ids = new IdIndex(rows.length);
  const instruments = new Set<string>();
  const closed: number[] = [];
  // Some exchanges list every contract that they have, held or not.
  const isReply = grid.unit === 'entry' && cells.column('instrument') !== undefined;
  const defaultId = ({ line }: Row, instrument?: Instrument): string => {
    if (!instrument) return `${grid.unit}-${line}`;
    if (instruments.has(instrument.name)) return `${instrument.name} ${grid.unit}-${line}`;
    instruments.add(instrument.name);
    return instrument.name;
  };
  const alike = LikeRows.suits(cells) ? new LikeRows(cells, reader) : undefined;
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const instrument = reader.instrument(row);
    const id = cells.text(row, 'id') ?? defaultId(row, instrument);
    const earlier = ids.claim(id, row.line);
    try {
      cells.checkAlignment(row);
      if (earlier !== undefined) throw new RowFault('id', repeatedId(id, `${grid.unit} ${earlier}`));
      if ((instrument || isReply) && cells.number(row, 'quantity') === 0) closed.push(row.line);
      else if (alike) reading.trades.push(alike.read(at, id));
      else
        reading.trades.push(
          reader.read(
            row,
            id,
            instrument && units && { instrument, contract: units.contractOf(row, instrument) },
          ),
        );
    } catch (fault) {
      addBadRow(reading, row.line, id, cells.describe(row, fault), cells.cellAt(row, fault));
    }
  }
  if (closed.length > 0)
    reading.notes.push(`Passed over ${listLines(grid.unit, closed)}: a closed position, of size 0.`);
  if (!cells.column('maturity') && reading.trades.some((trade) => trade.type === 'loan' && !trade.maturity))
    reading.warnings.push(
      'No column holds the maturity, so loans were read as open-term. If they are not, rename or map one.',
    );
  if (reader.dollarPremiums.length > 0)
    reading.warnings.push(
      `The average price on ${listLines(grid.unit, reader.dollarPremiums)} is too large to be in coin, so it was not kept as the premium. If these are Bybit's options, add a column "exchange" that says so.`,
    );
  for (const [field, where] of reader.unused) {
    const header = quoted(cells.column(field)?.header ?? field);
    reading.warnings.push(
      `${header} was ignored on ${listLines(grid.unit, where)}, whose type of trade has no ${field}.`,
    );
  }
}

async function readTable(content: Grids, options: ReadOptions): Promise<PortfolioReading> {
  const suits = (grid: Grid): boolean => findHeader(grid, PORTFOLIO_LAYOUT, options.mapping).known >= 2;
  const grid = withHeaderRow(chooseGrid(content, options, suits), PORTFOLIO_LAYOUT);
  const log = kindOfLog(content.file, grid);
  if (log) return (await import('./transaction-log')).readTransactionLog(content, grid, log, options);
  const mapping = withInstrumentColumn(grid, PORTFOLIO_LAYOUT, {
    ...notOfTheTrade(grid),
    ...options.mapping,
  });
  const table = openTable(content, grid, PORTFOLIO_LAYOUT, { ...options, mapping });
  checkCount(table.file, table.rows.length);
  const cells = new CellReader<PortfolioField>(table, 'quantity');
  const blockers = [...missingColumns(cells), ...table.blockers];
  const { queried } = table;
  // An exchange's own replies carry several sizes and prices by design.
  const warnings = grid.unit === 'entry' ? [] : table.warnings;
  const notes = [...table.notes, ...table.rowNotes];
  const reading = { ...emptyReading(), columns: describeColumns(table), blockers, queried, notes, warnings };
  for (const header of Object.keys(options.mapping ?? {})) {
    if (!table.columns.some((column) => column.header === header))
      warnings.push(`There is no column ${quoted(header)} to map. Spell it as the file does.`);
  }
  const reader = new TradeRowReader(cells);
  let units: PositionUnits | undefined;
  if (blockers.length === 0 && cells.column('instrument')) {
    const [{ latestPositions }, { PositionUnits }] = await Promise.all([
      import('./snapshots'),
      import('./position-units'),
    ]);
    const instrumentOf = (row: Row): Instrument | undefined => reader.instrument(row);
    table.rows = latestPositions(table, instrumentOf, warnings);
    units = new PositionUnits(cells, instrumentOf, options);
    blockers.push(...units.questions);
    notes.push(...units.notes);
    warnings.push(...units.warnings);
  }
  if (blockers.length === 0) readRows(cells, reader, units, reading);
  if (table.rows.length === 0) warnings.push('The file has a header but no trades.');
  return reading;
}

/** JSON that is not in the product's own format may still hold a table of trades. */
async function readJson(file: string, json: unknown, options: ReadOptions): Promise<PortfolioReading> {
  if (isScenarioJson(json)) throw refusal(file, 'this is a scenario, not a portfolio.');
  if (isOwnPortfolio(json)) return readJsonPortfolio(file, json);
  const grid = (await import('../input/records')).longestList(file, json);
  if (grid) return readTable({ file, grids: [grid], notes: [] }, options);
  const { describeJson } = await import('../market/unknown');
  const wanted = 'A portfolio has a list under "trades", or positions with the names of instruments.';
  throw refusal(file, describeJson(json, wanted));
}

/** Open questions and bad rows are part of the reading. Only a file that cannot be read at all throws. */
export async function readPortfolio(file: FileData, options: ReadOptions = {}): Promise<PortfolioReading> {
  try {
    const content = await readContent(file, options);
    const reading = await ('json' in content
      ? readJson(file.name, content.json, options)
      : readTable(content, options));
    if ('grids' in content) reading.warnings.unshift(...fileWarnings(content));
    if (reading.blockers.length > 0 && !reading.columns.some(({ field }) => field === 'quantity')) {
      const { recogniseHistory } = await import('../history/recognise');
      if ((await recogniseHistory(file)) === 'closes')
        reading.blockers = [fileProblem(file.name, `this seems to be ${PRICE_HISTORY}`)];
    }
    warnOfStrikes(reading);
    return reading;
  } catch (error) {
    if (!(error instanceof InputError && error.problems.every(({ question }) => question))) throw error;
    return { ...emptyReading(), blockers: error.problems };
  }
}
