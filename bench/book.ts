import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Book, bookRisk, ensureCalibrated, valueBook } from '../src-main/core';
import { quotedValue } from '../src-main/core/calibration/quotes';
import { marketOf } from '../src-main/core/market/market';
import { Random } from '../src-main/core/math/random';
import { perTrade } from '../src-main/core/pricing/claim-table';
import { slotPv01 } from '../src-main/core/risk/pv01';
import { quoteMoves } from '../src-main/core/risk/requote';
import type { CalibratedScenario, Scenario } from '#shared/scenario';
import type { Trade } from '#shared/trade';
import { inDays, scenarioOf } from './market';
import {
  against,
  median,
  quantLibDriver,
  requireAgreement,
  runCommand,
  showTime,
  timed,
  timedCommand,
  within,
  type Row,
} from './measure';

const TRADES = 100_000;
const SPOT = 70_000;
const MOVE = 0.001;
/** With a pillar at one day, the model's curve is log-linear on every date, as QuantLib's is. */
const PILLAR_DAYS = [1, 30, 91, 182, 273, 365, 547, 730, 1095, 1460, 1825, 2190];
const COLUMNS = ['id', 'type', 'currency', 'quantity', 'side', 'start', 'maturity', 'rate', 'frequency'];

interface QuantLibRun {
  seconds: { moved: number; pv01: number };
  megabytes: number;
  moved: number[];
  pv01: number[];
}

function curveRaisedBy(change: number): CalibratedScenario {
  const quotes = PILLAR_DAYS.map((days, i) => ({
    type: 'zero' as const,
    maturity: inDays(days),
    rate: 0.01 + 0.001 * i + change,
  }));
  return ensureCalibrated(scenarioOf({ BTC: { spot: SPOT, quotes } }));
}

/** Quarterly bonds and swaps that start on any day of the next year, and run for 365 to 1,460 days. */
function tradesOf(count: number): Trade[] {
  const random = new Random(1);
  const whole = (below: number): number => Math.floor(below * random.uniform());
  return Array.from({ length: count }, (_, i): Trade => {
    const start = whole(365);
    const terms = {
      id: `T${i}`,
      currency: 'BTC',
      quantity: 1 + whole(100),
      start: inDays(start),
      maturity: inDays(start + 365 + whole(1096)),
      rate: (50 + whole(300)) / 1e4,
      frequency: '3M',
    } as const;
    return i % 2
      ? { type: 'swap', side: whole(2) ? 'payer' : 'receiver', ...terms }
      : { type: 'bond', ...terms };
  });
}

function writeInputs(
  folder: string,
  trades: Trade[],
): { book: string; scenario: string; output: string; command: string[] } {
  const [book, scenario, output] = ['book.csv', 'scenario.json', 'values.json'].map((name) =>
    join(folder, name),
  );
  const lines = trades.map((trade: Record<string, unknown>) => COLUMNS.map((name) => trade[name]).join());
  writeFileSync(book, `${COLUMNS.join()}\n${lines.join('\n')}\n`);
  writeFileSync(scenario, JSON.stringify({ ...curveRaisedBy(0), calibration: undefined }));
  return { book, scenario, output, command: ['value', book, '--scenario', scenario, '-o', output] };
}

/** The steps of a risk run that give each trade's PV01 to each quote. */
function pv01Of(book: Book, scenario: CalibratedScenario): Float64Array[] {
  const market = marketOf(scenario);
  const base = book.price(market);
  return quoteMoves(scenario, market).quotes.map((move) => perTrade(book, slotPv01(book, base, move)));
}

/** The curve in the form that the driver reads. */
function writeCurve(folder: string): string {
  const { valuationDate, coins } = curveRaisedBy(0);
  const pillars = coins.BTC.quotes?.map((quote) => `${quote.maturity} ${quotedValue(quote)}`) ?? [];
  const path = join(folder, 'curve.txt');
  writeFileSync(path, [valuationDate, ...pillars].join('\n'));
  return path;
}

function valuesIn(path: string): number[] {
  return (JSON.parse(readFileSync(path, 'utf8')) as { trades: { pv: number }[] }).trades.map(({ pv }) => pv);
}

export async function benchBook(folder: string): Promise<Row[]> {
  const trades = tradesOf(TRADES);
  const { book, output, command } = writeInputs(folder, trades);
  const [driver, peerOutput] = [quantLibDriver('quantlib'), join(folder, 'quantlib.json')];
  const inputs = [book, writeCurve(folder), peerOutput];
  const base = curveRaisedBy(0);
  const held = new Book(trades, marketOf(base));
  // In turns, so that a machine whose speed drifts favours neither.
  const turns = [];
  for (let turn = 0; turn < 5; turn++) {
    const ours = await timedCommand(folder, 3, command);
    const peer = await timed(1, () => execFileSync(driver, inputs));
    const moved = await timed(21, (run) => valueBook(held, curveRaisedBy(MOVE + 1e-5 * run + 1e-6 * turn)));
    turns.push({ ...ours, peer, moved });
  }
  const moved = median(turns.map((turn) => turn.moved));
  const pv01 = await timed(5, () => pv01Of(held, base));
  const risk = await timed(5, () => bookRisk(held, base, []));

  const printed = execFileSync(driver, [...inputs, `${MOVE}`], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  const peer = JSON.parse(printed) as QuantLibRun;
  requireAgreement('Values, in coin,', valuesIn(output), valuesIn(peerOutput), 1e-10);
  requireAgreement(
    'Values on the moved curve',
    [...(await valueBook(held, curveRaisedBy(MOVE))).pv],
    peer.moved,
    1e-10,
  );
  const ratios = (await bookRisk(held, base, [])).report.pv01.map(
    ({ usd }, i) => (usd || 1) / (SPOT * peer.pv01[i] || 1),
  );
  requireAgreement(
    'PV01s, as a fraction,',
    ratios,
    PILLAR_DAYS.map(() => 1),
    1e-3,
  );
  return [
    against(
      '100,000 trades, CSV to JSON, whole process',
      median(turns.map(({ seconds }) => seconds)),
      median(turns.map((turn) => turn.peer)),
      5,
    ),
    { work: '  its peak memory', ours: `${turns[0].megabytes} MB`, peer: `${peer.megabytes} MB` },
    against('The same book on a moved curve', moved, peer.seconds.moved, 100),
    against('Its PV01 to 12 quotes', pv01, peer.seconds.pv01, 50),
    against('  with the Greeks, stress and ladder too', risk, peer.seconds.pv01),
  ];
}

/** The sample's trades on its scenario, calibrated beforehand, and again with its option between two coins sampled. */
export async function benchStart(folder: string): Promise<Row[]> {
  const sample = JSON.parse(readFileSync('resources/samples/scenario.json', 'utf8')) as Scenario;
  const pairs = [{ coins: ['BTC', 'ETH'], factorCorrelation: 0.8 }];
  const scenario = join(folder, 'sample.json');
  const timeOn = async (inputs: object): Promise<number> => {
    writeFileSync(scenario, JSON.stringify(inputs));
    runCommand(folder, ['calibrate', scenario, '-o', scenario]);
    const command = ['value', 'resources/samples/portfolio.csv', '--scenario', scenario];
    return (await timedCommand(folder, 21, command)).seconds;
  };
  return [
    within('The sample valued, whole process', await timeOn(sample), 0.25),
    within('  with a factorCorrelation', await timeOn({ ...sample, pairs }), 0.25),
  ];
}

export async function benchScale(folder: string): Promise<Row[]> {
  const small = await timedCommand(folder, 5, writeInputs(folder, tradesOf(TRADES)).command);
  const large = await timedCommand(folder, 3, writeInputs(folder, tradesOf(10 * TRADES)).command);
  const ratio = large.seconds / small.seconds;
  return [
    {
      work: '1,000,000 trades against 100,000',
      ours: showTime(large.seconds),
      ratio: `${ratio.toPrecision(3)}×`,
      target: '≤ 12×',
      met: ratio <= 12,
    },
    {
      work: '  its peak memory',
      ours: `${large.megabytes} MB`,
      target: '< 2 GB',
      met: large.megabytes * 2 ** 20 < 2e9,
    },
  ];
}
