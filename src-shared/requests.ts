import { z } from 'zod';
import {
  optionGridSchema,
  seedSchema,
  simulationSchema,
  type CurveView,
  type OptionGrid,
  type Simulation,
  type SmileView,
} from './charts';
import {
  gridQuerySchema,
  pageSchema,
  scenarioDraftSchema,
  tradeEditSchema,
  type DeskPortfolio,
  SELECTION_LIMITS,
  type Failure,
  type GridPage,
  type GridRow,
  type SelectionTotals,
  type ScenarioDraft,
} from './desk';
import * as field from './fields';
import { historyFileSchema, type History, type HistoryImport, type HistoryKind } from './history';
import {
  fileSchema,
  marketOptionsSchema,
  readOptionsSchema,
  type FileData,
  type MarketImport,
  type PortfolioPreview,
} from './importing';
import { LENDING_PARTS, priceMoveSchema, type Cover, type LendingReport } from './lending';
import {
  itemKindSchema,
  itemRefSchema,
  settingsSchema,
  type Backup,
  type Item,
  type ItemRef,
  type Revision,
  type Settings,
  type StoreRecovery,
} from './library';
import { LIMITS } from './limits';
import {
  hedgeSchema,
  MOST_TRIALS,
  payoffSchema,
  solveSchema,
  type Exposure,
  type Payoff,
  type RateSheet,
  type TradeQuote,
} from './quoting';
import {
  quickShockSchema,
  shockSchema,
  type Comparison,
  type ModelValue,
  type RiskReport,
  type StressBreakdown,
  type TradeRisk,
} from './risk';
import { modelSchema, type CalibratedScenario, type Scenario } from './scenario';
import type { Trade, TradeFields } from './trade';
import type { SimulationCheck, TradeExplanation, ValuationSummary } from './valuation';
import {
  varRequestSchema,
  type LoanChances,
  type MeasuredCorrelation,
  type ValueAtRisk,
} from './value-at-risk';

export interface AppInfo {
  version: string;
  versions: Record<string, string>;
  dataDir: string;
  logFile: string;
}

export interface Messages {
  /** For the user, in order: notes on reading, warnings, and the first rows or trades that failed. */
  messages: string[];
  /** Those of `messages` that are warnings. */
  warnings: string[];
}

export interface Exported extends Messages {
  file: FileData;
  /** False if some trades could not be read or valued. */
  complete: boolean;
}

/** `returns<T>()` only carries the reply's type. A schema is made when first used, since a command uses few. */
const returns =
  <Output>() =>
  <Shape extends z.ZodRawShape>(
    shape: Shape,
  ): { readonly input: z.ZodObject<Shape, z.core.$strict>; output?: Output } => {
    let input: z.ZodObject<Shape, z.core.$strict> | undefined;
    return {
      get input() {
        return (input ??= z.strictObject(shape));
      },
    };
  };

/** Checked by the handler, so that faults carry paths within the scenario. Calibrated first if need be. */
const scenario = z.unknown();
const id = z.int();
const revision = z.int().optional();
const row = z.int().min(0);
const name = field.text;
const upload = { file: fileSchema, options: readOptionsSchema.optional() };

/** `stamp` is that of the portfolio that the rows were read from. */
const selection = (most: number) => ({ rows: z.array(row).max(most), stamp: z.int(), greeks: z.boolean() });

const portfolioSource = z.discriminatedUnion('from', [
  z.strictObject({ from: z.literal('desk') }),
  z.strictObject({ from: z.literal('library'), id, revision }),
  z.strictObject({ from: z.literal('file'), ...upload }),
]);
export type PortfolioSource = z.infer<typeof portfolioSource>;

/** Trades that are not booked. The handler checks them. */
const trials = z.array(z.unknown()).min(1).max(MOST_TRIALS);
const trialsOrPortfolio = z.discriminatedUnion('from', [
  ...portfolioSource.options,
  z.strictObject({ from: z.literal('trial'), trades: trials }),
]);

/** Saving over `base` conflicts if it has changed since. With no base, a taken name conflicts unless `overwrite`. */
const saving = { name, base: itemRefSchema.nullable(), overwrite: z.boolean().optional() };

const resultFormat = z.enum(['table', 'json', 'csv', 'xlsx', 'html']);
const models = z.array(modelSchema).max(12).optional();
/** With `book`, only its trades are listed. */
const stress = { scenario, shock: quickShockSchema, book: z.string().optional() };

const onHistory = { portfolio: portfolioSource, scenario, ...varRequestSchema.shape };
/** How many to list; by default all. */
const listed = z.int().min(0).optional();

const study = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('comparison'), from: scenario, to: scenario }),
  z.strictObject({ kind: z.literal('models'), scenario, models }),
  z.strictObject({ kind: z.literal('stress'), ...stress }),
  z.strictObject({
    kind: z.literal('lending'),
    scenario,
    move: priceMoveSchema.optional(),
    part: z.enum(LENDING_PARTS).optional(),
    /** Adds each loan's chances, from these histories. */
    chances: varRequestSchema.optional(),
  }),
]);
export type Study = z.infer<typeof study>;

/** Every request that a host can make of the service. */
export const REQUESTS = {
  'app.info': returns<AppInfo>()({}),
  'settings.get': returns<Settings>()({}),
  'settings.set': returns<Settings>()(settingsSchema.partial().shape),

  /** What was open last time, unsaved edits included; on first launch, the sample. */
  'desk.open': returns<{ scenario: ScenarioDraft; portfolio: DeskPortfolio; recovery?: StoreRecovery }>()({}),
  'desk.keepScenario': returns<null>()({ draft: scenarioDraftSchema }),
  'sample.scenario': returns<Scenario>()({}),

  /** Merges files into `base`. Fails with a `question` where they leave something open. */
  'market.import': returns<MarketImport>()({
    files: z.array(fileSchema).min(1).max(500),
    base: scenario.optional(),
    options: marketOptionsSchema.optional(),
  }),
  /** Whether a dropped file belongs on Model setup or on Portfolio. */
  'file.recognise': returns<'market' | 'portfolio'>()({ file: fileSchema }),
  'scenario.calibrate': returns<CalibratedScenario>()({ scenario }),
  /** Moves a coin's quotes to the nearest curve with positive forward rates. */
  'scenario.makeAdmissible': returns<{ scenario: Scenario; changes: string[] }>()({
    scenario,
    coin: field.currency,
  }),
  /** Gives a coin, or each that has some, a curve from the portfolio's fixed-rate loans and deposits of the last `days`. */
  'scenario.dealsFrom': returns<{ scenario: Scenario; changes: string[] }>()({
    scenario,
    portfolio: portfolioSource,
    coin: field.currency.optional(),
    days: z.int().min(0).max(3650),
  }),
  'scenario.save': returns<Item>()({ scenario, ...saving }),
  'scenario.load': returns<{ scenario: Scenario; item: ItemRef }>()({ id, revision }),
  'scenario.export': returns<FileData>()({ scenario }),

  /** `at` holds years, tenors or dates; by default a grid up to `horizon`. `model` refits the coin under another. */
  'chart.curve': returns<CurveView>()({
    scenario,
    currency: field.currency,
    at: z
      .array(z.union([z.number(), z.string()]))
      .max(LIMITS.curvePoints)
      .optional(),
    horizon: z.number().positive().max(100).optional(),
    model: modelSchema.optional(),
  }),
  'chart.smile': returns<SmileView>()({ scenario, coin: field.currency, model: modelSchema.optional() }),
  'chart.options': returns<OptionGrid>()({ scenario, grid: optionGridSchema, model: modelSchema.optional() }),
  'chart.simulate': returns<Simulation>()({ scenario, simulation: simulationSchema }),

  'portfolio.preview': returns<PortfolioPreview>()(upload),
  /** Into the desk, as one step of undo. Bad rows fail it unless `skipBadRows`. Remembers the mapping. */
  'portfolio.import': returns<DeskPortfolio>()({
    ...upload,
    mode: z.enum(['replace', 'append']),
    skipBadRows: z.boolean().optional(),
  }),
  /** Replaces the desk's portfolio, as one step of undo. */
  'portfolio.open': returns<DeskPortfolio>()({
    source: z.union([z.enum(['empty', 'sample']), z.strictObject({ id, revision })]),
  }),
  /** `stamp` is that of the portfolio that the rows were read from. */
  'portfolio.edit': returns<DeskPortfolio>()({ edit: tradeEditSchema, stamp: z.int() }),
  'portfolio.save': returns<{ item: Item; portfolio: DeskPortfolio }>()({
    name,
    overwrite: saving.overwrite,
  }),
  /** Straight from a file into the library, leaving the desk alone. */
  'portfolio.store': returns<{ item: Item } & Messages>()({
    ...upload,
    name,
    skipBadRows: z.boolean().optional(),
  }),
  'portfolio.export': returns<FileData>()({
    portfolio: portfolioSource,
    format: z.enum(['csv', 'xlsx', 'json']),
  }),
  'portfolio.rows': returns<GridPage>()(gridQuerySchema.shape),
  /** The places in the portfolio of the trades in a stretch of a view. */
  'grid.places': returns<number[]>()({
    ...gridQuerySchema.shape,
    limit: z.int().min(1).max(SELECTION_LIMITS.selected),
  }),
  /** The trades at these places, in this order. Greeks are worked out only if they are asked for. */
  'grid.trades': returns<Extract<GridRow, { kind: 'trade' }>[]>()(selection(SELECTION_LIMITS.copied)),
  'grid.totals': returns<SelectionTotals>()(selection(SELECTION_LIMITS.selected)),
  /** The commonest reasons first. */
  'grid.failures': returns<{ reasons: number; first: Failure[] }>()({}),
  /** Values the desk's portfolio; `portfolio.rows` then carries the values. */
  'portfolio.value': returns<ValuationSummary & { stamp: number }>()({ scenario }),
  'trade.explain': returns<TradeExplanation>()({ scenario, row }),
  'trade.simulate': returns<SimulationCheck>()({
    scenario,
    row,
    paths: z.int().min(1000).max(LIMITS.paths),
    seed: seedSchema,
  }),

  /** On the desk's portfolio, with the saved shocks. */
  'risk.run': returns<RiskReport & { stamp: number }>()({ scenario }),
  /** From the last `risk.run`, largest absolute figure first; delta and gamma rank by their dollar size. */
  'risk.trades': returns<{ total: number; rows: (TradeRisk & { row: number; trade: Trade })[] }>()({
    ...pageSchema.shape,
    by: z.enum(['zeroPv01', 'pv01', 'delta', 'gamma', 'vega', 'rateVega', 'theta']),
    book: z.string().optional(),
  }),
  'risk.compare': returns<Comparison>()({
    portfolio: portfolioSource,
    from: scenario,
    to: scenario,
    /** How many trades to list; by default all. */
    trades: z.int().min(0).optional(),
  }),
  /** By default, against a standard set of models. */
  'risk.models': returns<ModelValue[]>()({
    portfolio: portfolioSource,
    scenario,
    models,
  }),

  /** On the desk's portfolio. */
  'lending.run': returns<LendingReport & { stamp: number }>()({ scenario }),
  /** The secured loans of the last `lending.run` under a move of prices, with the `limit` nearest to a call. */
  'lending.cover': returns<Cover>()({ move: priceMoveSchema, limit: z.int().min(0).max(5000) }),

  /** Whether a dropped file is a history. */
  'history.recognise': returns<HistoryKind | null>()({ file: fileSchema }),
  /** Into the library, where it extends the history of that name or, with no name, of the same subject. */
  'history.import': returns<HistoryImport>()({
    files: z.array(historyFileSchema).min(1).max(1000),
    name: name.optional(),
  }),
  'history.load': returns<History>()({ id, revision }),
  'history.export': returns<FileData>()({ id, revision }),
  /** From the library's histories, before `date`. */
  'history.correlation': returns<MeasuredCorrelation>()({
    coins: z.tuple([field.currency, field.currency]),
    date: field.date,
  }),
  'history.var': returns<ValueAtRisk>()({ ...onHistory, trades: listed, loans: listed }),
  'history.loans': returns<LoanChances>()({ ...onHistory, loans: listed }),
  /** Works out value at risk, and writes it. */
  'history.study': returns<Exported>()({ ...onHistory, format: resultFormat, plain: z.boolean().optional() }),

  /** Any one shock, opened into its trades: by default all that it moves. */
  'study.stress': returns<StressBreakdown>()({
    portfolio: portfolioSource,
    ...stress,
    trades: z.int().min(0).optional(),
  }),
  /** Works out a comparison, model risk, a stress or the lending report, and writes it. A `plain` CSV file has no byte-order mark. */
  'study.export': returns<Exported>()({
    portfolio: portfolioSource,
    study,
    format: resultFormat,
    plain: z.boolean().optional(),
  }),

  /** Values a portfolio and writes the result. `risk` adds risk to the valuation; `html` is the printable report. */
  'results.export': returns<Exported>()({
    portfolio: portfolioSource,
    scenario,
    /** The saved revision that the scenario is, for the report to name. */
    scenarioRef: itemRefSchema.optional(),
    content: z.enum(['valuation', 'risk', 'cash-flows']),
    format: resultFormat,
    /** An earlier scenario, from which the profit is given. */
    since: scenario.optional(),
    /** In place of the saved shocks. */
    shocks: z.array(shockSchema).max(100).optional(),
    /** Adds value at risk to `risk`. With `ifPossible`, a history that falls short is only a warning. */
    var: varRequestSchema.extend({ ifPossible: z.boolean().optional() }).optional(),
  }),

  /** Before any outlay. A solve that finds nothing fails, with the range reached. */
  'pricer.quote': returns<TradeQuote>()({ scenario, trades: trials, solve: solveSchema.optional() }),
  'pricer.exposure': returns<Exposure>()({ portfolio: trialsOrPortfolio, scenario }),
  'pricer.payoff': returns<Payoff[]>()({
    portfolio: trialsOrPortfolio,
    scenario,
    curves: z.array(payoffSchema).min(1).max(5),
  }),
  'pricer.hedge': returns<Trade[]>()({ scenario, hedge: hedgeSchema }),
  'pricer.rates': returns<RateSheet>()({ scenario, currency: field.currency }),
  /** The terms that a Deribit name stands for. With a scenario, a future has today's price as its entry. */
  'pricer.instrument': returns<TradeFields>()({ name, scenario: scenario.optional() }),
  /** Into the desk, as one step of undo. An id that is taken gets a number. */
  'pricer.book': returns<{ portfolio: DeskPortfolio; ids: string[] }>()({
    trades: z
      .array(z.unknown())
      .min(1)
      .max(2 * MOST_TRIALS),
  }),
  'pricer.export': returns<Exported>()({
    portfolio: trialsOrPortfolio,
    scenario,
    scenarioRef: itemRefSchema.optional(),
    solve: solveSchema.optional(),
    format: z.enum(['table', 'json', 'csv', 'xlsx']),
  }),

  /** Latest saved first, the bin included. */
  'library.list': returns<Item[]>()({}),
  /** Latest opened or saved first. */
  'library.recent': returns<Item[]>()({}),
  'library.find': returns<Item>()({ name: z.string(), kind: itemKindSchema.optional() }),
  'library.revisions': returns<Revision[]>()({ id }),
  'library.rename': returns<Item>()({ id, name }),
  'library.duplicate': returns<Item>()({ id, name }),
  'library.delete': returns<Item>()({ id }),
  'library.undelete': returns<Item>()({ id }),
  /** Removes an item that is in the bin, for good. */
  'library.purge': returns<null>()({ id }),
  /** Saves an earlier revision again, as the latest. */
  'library.revert': returns<Item>()({ id, revision: z.int() }),

  'backup.list': returns<Backup[]>()({}),
  'backup.make': returns<FileData & { warning?: string }>()({}),
  /** Verifies first. Restoring `undo`, which holds the state from before, takes it back. */
  'backup.restore': returns<{ undo: Backup; items: number }>()({
    source: z.union([z.strictObject({ name: z.string().max(200) }), z.strictObject({ file: fileSchema })]),
  }),
};

export type RequestName = keyof typeof REQUESTS;
export type Input<Name extends RequestName> = z.input<(typeof REQUESTS)[Name]['input']>;
export type CheckedInput<Name extends RequestName> = z.output<(typeof REQUESTS)[Name]['input']>;
export type Output<Name extends RequestName> = Required<(typeof REQUESTS)[Name]>['output'];
