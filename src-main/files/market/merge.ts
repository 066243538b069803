import { formatInstant, parseInstant } from '#shared/dates';
import { USD } from '#shared/fields';
import type { MarketImport, MarketOptions } from '#shared/importing';
import { InputError, type Problem } from '#shared/problem';
import {
  DEFAULT_SHORT_END,
  emptyScenario,
  parseScenario,
  type CoinInput,
  type Scenario,
} from '#shared/scenario';
import { unwrap } from '#shared/validate';
import { compareText } from '../lists';
import { buildChain } from './chain';
import { addTables, joinScenarios, type Coins } from './combine';
import { dollarCurve } from './dollar-curve';
import type { MarketPart } from './part';
import { addSettlements } from './settlements';
import { countLeftOut, SAME_MARKET, takeSnapshot, type Snapshot } from './snapshot';
import { estimateWarnings, spotQuestion, Spots } from './spots';

function statedDate(parts: MarketPart[]): string | undefined {
  const [first, ...others] = parts.filter(({ date }) => date);
  const rival = others.find(({ date }) => date !== first.date);
  if (rival)
    throw new InputError(
      `${first.name} is dated ${first.date}, and ${rival.name} ${rival.date}. Use files of one day.`,
    );
  return first?.date;
}

function dateQuestion(parts: MarketPart[]): Problem {
  const chain = parts.find(({ marks }) => marks);
  const message = chain
    ? `${chain.name} does not say when its prices were taken. Give the valuation date and time in UTC, such as 2026-03-13T19:00:00Z.`
    : 'The files do not say what day to value on. Give the valuation date, such as 2026-03-13.';
  return { message, question: { option: 'date' } };
}

/** Chains replace a coin's futures and options; of the same moment, only the expiries that they list. */
function addChains(coins: Coins, snapshot: Snapshot, valuationDate: string, sameMoment: boolean): void {
  const valuation = parseInstant(valuationDate);
  for (const [symbol, marks] of snapshot.coins) {
    const coin = coins.get(symbol) as CoinInput;
    const chain = buildChain(marks, coin.spot, snapshot.time ?? valuation, valuation);
    for (const reason of chain.leftOut) snapshot.leftOut.push({ coin: symbol, reason });
    if (chain.futures.length + chain.options.length === 0) {
      const reasons = [...new Set(chain.leftOut)].join('; ');
      throw new InputError(
        `No ${symbol} quote in ${marks[0].file} can be used on ${valuationDate} (${reasons}). Check the file and the valuation date.`,
      );
    }
    const merged = <Item>(
      old: Item[] = [],
      fresh: Item[],
      dateOf: (item: Item) => string,
    ): Item[] | undefined => {
      const listed = new Set(fresh.map(dateOf));
      const all = [...old.filter((item) => sameMoment && !listed.has(dateOf(item))), ...fresh];
      return all.length > 0 ? all.sort((a, b) => compareText(dateOf(a), dateOf(b))) : undefined;
    };
    coin.futures = merged(coin.futures, chain.futures, ({ maturity }) => maturity);
    coin.options = merged(coin.options, chain.options, ({ expiry }) => expiry);
  }
}

function dateWarnings(snapshot: Snapshot, valuationDate: string): string[] {
  if (snapshot.time === undefined) {
    const timeless = snapshot.coins.size > 0 && !valuationDate.includes('T');
    return timeless
      ? [
          `The prices are taken as of 08:00 UTC on ${valuationDate}. Short options' volatilities depend on the time: give it if you know it.`,
        ]
      : [];
  }
  if (Math.abs(parseInstant(valuationDate) - snapshot.time) <= SAME_MARKET) return [];
  return [
    `The exchange's prices are from ${formatInstant(snapshot.time)}, but the valuation date is ${valuationDate}${valuationDate.includes('T') ? '' : ' at 08:00 UTC'}. Options will not be valued at their marks.`,
  ];
}

export function mergeMarket(
  parts: MarketPart[],
  base: Scenario | undefined,
  options: MarketOptions,
): MarketImport {
  const snapshot = takeSnapshot(parts.flatMap(({ marks }) => marks ?? []));
  const warnings = parts.flatMap((part) => part.warnings.map((warning) => `${part.name}: ${warning}`));
  const hasChains = snapshot.coins.size > 0;
  const opened = joinScenarios(parts);
  // Made-up quotes must not shape a curve that is labelled as the market's.
  const start = opened ?? (hasChains && base?.illustrative ? undefined : base);

  const fromFiles = snapshot.time === undefined ? statedDate(parts) : formatInstant(snapshot.time);
  // A day that only chose among snapshots leaves the time to the one that it chose.
  const isChoice = parts.some(({ isChosen }) => isChosen) && !options.date?.includes('T');
  // Prices with no time of their own need not be of the scenario that happens to be open.
  const date =
    (isChoice ? fromFiles : options.date) ?? fromFiles ?? (hasChains ? opened : start)?.valuationDate;
  const scenario = structuredClone(start) ?? emptyScenario(date ?? '');
  const sameMoment = Math.abs(parseInstant(date ?? '') - parseInstant(scenario.valuationDate)) <= SAME_MARKET;
  const coins: Coins = new Map(Object.entries(scenario.coins));
  const spots = new Spots(coins, parts, snapshot, options);
  spots.moveScenario();
  const tabled = addTables(scenario, coins, parts);
  spots.settle(Boolean(opened) || sameMoment);
  const questions = [...coins]
    .filter(([coin, { spot }]) => spot === undefined && !snapshot.coins.has(coin))
    .map(([coin]) => spotQuestion(coin));
  if (date === undefined || questions.length > 0)
    throw new InputError([...(date ? [] : [dateQuestion(parts)]), ...questions]);

  addChains(coins, snapshot, date, sameMoment);
  const estimatedSpots = spots.finish(date);
  const settled = addSettlements(coins, parts, date);
  for (const [symbol, coin] of coins) {
    if (!Object.hasOwn(scenario.coins, symbol)) coin.shortEnd = DEFAULT_SHORT_END;
  }
  const treasury = dollarCurve(parts, scenario, date, warnings);
  if (treasury) scenario.dollar = { ...scenario.dollar, asOf: treasury.date, quotes: treasury.quotes };
  if (parts.some(({ testnet }) => testnet)) {
    scenario.illustrative = true;
    scenario.description ??= 'From an exchange’s test network: these are not real prices.';
  }
  if (options.model) for (const coin of coins.values()) coin.model = options.model;

  warnings.push(...snapshot.warnings, ...dateWarnings(snapshot, date), ...estimateWarnings(estimatedSpots));
  if (start && !sameMoment) {
    const kept = Object.keys(start.coins).filter((coin) => !snapshot.coins.has(coin) && !tabled.has(coin));
    if (start.dollar?.quotes && !start.dollar.asOf && !treasury && !tabled.has(USD)) kept.push(USD);
    if (kept.length > 0)
      warnings.push(
        `The valuation date moved from ${start.valuationDate} to ${date}, but the quotes of ${kept.join(', ')} are as they were.`,
      );
  }
  // Another day's prices must not go by the earlier day's name.
  if (scenario.name && fromFiles && date.slice(0, 10) !== scenario.valuationDate.slice(0, 10))
    scenario.name = date.slice(0, 10);
  // The trip through JSON drops the keys that were cleared.
  const merged = JSON.stringify({ ...scenario, valuationDate: date, coins: Object.fromEntries(coins) });
  // A scenario file was checked as it was read, and most often nothing is added to it.
  const checked = parts.find((part) => part.scenario)?.scenario;
  const used = (part: MarketPart): string => {
    if (settled.has(part)) return ` The coin is taken to be ${settled.get(part)}, whose spot is near.`;
    return treasury?.parts.includes(part) ? ` The dollar curve is that of ${treasury.date}.` : '';
  };
  return {
    scenario:
      checked && merged === JSON.stringify(checked) ? checked : unwrap(parseScenario(JSON.parse(merged))),
    files: parts.map((part) => ({ name: part.name, kind: part.kind, summary: part.summary + used(part) })),
    leftOut: countLeftOut(snapshot.leftOut),
    estimatedSpots,
    warnings,
  };
}
