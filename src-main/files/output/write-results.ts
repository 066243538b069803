import { exposuresOf } from '#shared/exposures';
import type { FileData } from '#shared/importing';
import { jsonLines } from '#shared/json-lines';
import { linesInPieces, wholeOf, type Contents } from '#shared/lines';
import { textLines } from '#shared/sheet-text';
import { describeDate, printable } from '#shared/wording';
import { mapped } from '../lists';
import { csvBytes, fileName, xlsxBytes } from './encode';
import { reportLines } from './report';
import type { ResultContent, ResultFormat, Results } from './results';
import { flatRiskSheet } from './risk-figures';
import { exposureSheet, heatMapsSheet, riskSheets, tradeRiskSheet } from './risk-sheets';
import {
  aboutSheet,
  cashFlowRows,
  cashFlowSheet,
  markSheets,
  scenarioName,
  totalsSheet,
  tradeSheet,
  warningsOf,
} from './sheets';
import { waterfall } from './studies';
import { varTables, varWorkbook, withVarRows } from './value-at-risk';

export function resultsJson(results: Results, content: ResultContent): object {
  const { scenario, scenarioRef, summary, risk } = results;
  const about = {
    portfolio: results.portfolioName,
    scenario: {
      name: scenarioRef?.name ?? scenario.name,
      revision: scenarioRef?.revision,
      illustrative: scenario.illustrative,
    },
    valuationDate: scenario.valuationDate,
    warnings: warningsOf(results),
  };
  if (content === 'cash-flows') return { ...about, complete: summary.complete, flows: cashFlowRows(results) };
  return {
    ...about,
    ...summary,
    trades: mapped(results.rows(), ({ value }) => value),
    risk:
      content === 'risk' && risk
        ? { ...risk.report, exposures: exposuresOf(risk.report, scenario), trades: risk.trades() }
        : undefined,
    profit: results.since?.comparison,
    var: results.var,
  };
}

/** With `deliver`, the bytes go to it as they are made, and the file that is returned is empty. */
export async function writeResults(
  results: Results,
  content: ResultContent,
  format: ResultFormat,
  deliver?: (contents: Contents) => Promise<void>,
): Promise<FileData> {
  const risk = content === 'risk' ? results.risk : undefined;
  const main = content === 'cash-flows' ? cashFlowSheet(results) : tradeSheet('Trades', () => results.rows());
  const ofRisk = risk && riskSheets(risk.report);
  const sheets = [
    main,
    totalsSheet(results),
    ...Object.values(ofRisk ?? {}),
    ...(content === 'cash-flows' ? [] : markSheets(results)),
  ];
  const { since } = results;
  const leading = [
    ...(since
      ? [
          {
            ...waterfall(since.comparison),
            title: since.comparison.complete ? 'Profit' : 'Profit (incomplete)',
          },
        ]
      : []),
    ...(risk ? [exposureSheet(risk.report, results.scenario)] : []),
  ];
  const heatMaps = risk ? [heatMapsSheet(risk.report)] : [];
  // The heat maps hold the older grid, which only a program needs, and in its old place.
  const [trades, totals, ...details] = sheets;
  const readable = [
    trades,
    totals,
    ...leading,
    ...details.flatMap((sheet) => (sheet === ofRisk?.grid ? heatMaps : sheet)),
  ];
  const heading = printable(
    `${results.portfolioName} on ${describeDate(results.scenario.valuationDate)}. Scenario: ${scenarioName(results)}.`,
  );
  const writers = {
    table: () =>
      linesInPieces(
        [heading, '', ...textLines([...readable, ...(results.var ? varTables(results.var) : [])])].slice(
          0,
          -1,
        ),
      ),
    json: () => linesInPieces(jsonLines(resultsJson(results, content))),
    csv: () => csvBytes(risk ? withVarRows(flatRiskSheet(results, risk), results.var) : main),
    xlsx: () =>
      xlsxBytes([
        ...sheets,
        ...(risk ? [tradeRiskSheet(risk)] : []),
        ...leading,
        ...heatMaps,
        ...Object.entries(results.var ? varWorkbook(results.var) : {}).map(([title, sheet]) => ({
          ...sheet,
          title,
        })),
        aboutSheet(results),
      ]),
    html: () => linesInPieces(reportLines({ ...results, risk }, content)),
  };
  const name = fileName(`${results.portfolioName} ${content}`, format === 'table' ? 'txt' : format);
  const contents = await writers[format]();
  await deliver?.(contents);
  return { name, bytes: deliver ? new Uint8Array() : wholeOf(contents) };
}
