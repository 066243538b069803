import { version } from '../../../package.json';
import { USD } from '#shared/fields';
import type { CheckedInput, Exported } from '#shared/requests';
import type { Shock, TradeRisk } from '#shared/risk';
import type { CalibratedScenario } from '#shared/scenario';
import type { Trade } from '#shared/trade';
import type { TradeValue, ValuationSummary } from '#shared/valuation';
import {
  bookRisk,
  cashFlowsOf,
  compareScenarios,
  curveView,
  tradeRisk,
  tradeValuesOf,
  valueBook,
  type RiskColumns,
  type Valuation,
} from '../../core';
import { writeResults, type Results } from '../../files';
import { failureOf, openBook, withBadRows, type Book, type BookSource } from './books';
import { reportedValueAtRisk, type HeldVarRequest } from './history';
import { messagesFor } from './messages';
import { calibrated, phase, type JobTools } from './tools';

type ResultsInput = Omit<CheckedInput<'results.export'>, 'portfolio'> & {
  book: BookSource;
  shocks: Shock[];
  madeAt: string;
  onHistory?: HeldVarRequest & { ifPossible?: boolean };
};

/** In the file's order, unreadable rows included. */
function* rowsOf(
  { trades, badRows }: Book,
  valuation: Valuation,
): Iterable<{ trade?: Trade; value: TradeValue }> {
  const valueOf = tradeValuesOf(valuation);
  let bad = 0;
  for (let row = 0; row <= trades.length; row++) {
    while (bad < badRows.length && badRows[bad].position <= row) yield { value: failureOf(badRows[bad++]) };
    if (row < trades.length) yield { trade: trades[row], value: valueOf(trades[row], row) };
  }
}

function* risksOf({ trades }: Book, columns: RiskColumns): Iterable<TradeRisk> {
  for (const [row, trade] of trades.entries()) {
    const risk = tradeRisk(columns, trade, row);
    if (risk) yield risk;
  }
}

/** An unreadable row could belong to any book and any currency, so it leaves no subtotal complete. */
function summarise({ summary }: Valuation, { badRows }: Book): ValuationSummary {
  if (badRows.length === 0) return summary;
  const { counts, byBook, byCurrency } = summary;
  return {
    ...summary,
    complete: false,
    counts: { ...counts, trades: counts.trades + badRows.length, failed: counts.failed + badRows.length },
    byBook: byBook.map((total) => ({ ...total, complete: false })),
    byCurrency: byCurrency.map((total) => ({ ...total, complete: false })),
  };
}

async function profitSince(
  earlier: unknown,
  now: CalibratedScenario,
  book: Book,
  tools: JobTools,
): Promise<Results['since']> {
  const scenario = calibrated(earlier, tools);
  // The trades are resolved afresh, so that the thread's book stays at the later date.
  return {
    scenario,
    comparison: withBadRows(await compareScenarios(book.trades, scenario, now, 0, tools), book),
  };
}

export async function exportResults(input: ResultsInput, tools: JobTools): Promise<Exported> {
  const { content, format, shocks, madeAt, scenarioRef } = input;
  const scenario = calibrated(input.scenario, phase(tools, 0, 0.1));
  const book = await openBook(input.book, phase(tools, 0.1, 0.25), scenario);
  const valuing = phase(tools, 0.25, 0.85);
  const risk = content === 'risk' ? await bookRisk(book.resolved, scenario, shocks, valuing) : undefined;
  const valuation = risk?.valuation ?? (await valueBook(book.resolved, scenario, valuing));
  const since = input.since
    ? await profitSince(input.since, scenario, book, phase(tools, 0.85, 0.9))
    : undefined;

  const atRisk =
    risk &&
    input.onHistory &&
    (await reportedValueAtRisk(book, scenario, input.onHistory, phase(tools, 0.85, 0.9)));
  risk?.report.warnings.push(...(atRisk?.warnings ?? []));
  tools.progress(0.9, 'Writing the results');
  const currencies = [...Object.keys(scenario.coins), ...(scenario.calibration.dollar ? [USD] : [])];
  const results: Results = {
    appVersion: version,
    madeAt,
    portfolioName: book.name,
    portfolioWarnings: book.warnings,
    scenario,
    scenarioRef,
    since,
    var: atRisk?.result,
    summary: summarise(valuation, book),
    rows: () => rowsOf(book, valuation),
    risk: risk && { report: withBadRows(risk.report, book), trades: () => risksOf(book, risk.columns) },
    flows: content === 'cash-flows' ? () => cashFlowsOf(book.trades, scenario) : undefined,
    curves: format === 'html' ? currencies.map((currency) => curveView(scenario, currency, {})) : undefined,
  };
  const file = await writeResults(results, content, format, tools.deliver);
  return { file, complete: results.summary.complete, ...messagesFor(results, book, valuation) };
}
