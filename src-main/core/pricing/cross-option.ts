import type { Mixture } from '#shared/calibration';
import { normalCdf } from '#shared/normal';
import { discount } from '../market/curves';
import { DollarLaw } from '../market/dollar-law';
import { atmVariance } from '../market/factor';
import { factorOf, type CoinMarket, type Market } from '../market/market';
import { estimate } from '../math/sums';
import { copulaTimeValue, type DollarLegs } from './copula';
import { dollarTimeValue, nearestDeviation } from './exchange-option';
import { crossFactorVariance, jointKernels } from './joint-kernels';
import { POINTS_PER_REPLICATE, REPLICATES, SOBOL_DRAWS } from './sobol-draws';

/** A law must be smooth to be tabled, so no part of a factor is narrower than this share of the whole rate. */
const NARROWEST_PART = 0.01;

function smoothed(mixture: Mixture, kernelDeviation: number): Mixture {
  const least = NARROWEST_PART ** 2 * (kernelDeviation ** 2 + atmVariance(mixture));
  if (mixture.every(({ variance }) => variance >= least)) return mixture;
  return mixture.map((part) => ({ ...part, variance: Math.max(part.variance, least) }));
}

export function dollarLawOf(market: Market, coin: CoinMarket, time: number): DollarLaw {
  return market.crossCaches.laws.get([time, coin.curve, coin.smile ?? market.riskPrice], () => {
    const kernelDeviation = coin.model.marketPriceOfRisk * Math.sqrt(Math.min(coin.curve.variance(time), 1));
    const mixture = smoothed(factorOf(market, coin)(time), kernelDeviation);
    const timeValue = (strike: number): number => dollarTimeValue(coin, mixture, time, strike);
    const deviation = nearestDeviation(1, timeValue(1));
    const narrowest = Math.min(deviation, Math.sqrt(Math.min(...mixture.map(({ variance }) => variance))));
    return new DollarLaw(timeValue, { deviation, narrowest });
  });
}

/** The time value of an option between two coins, on a forward of 1, from their dollar rates' laws. */
export function joinedTimeValue(
  market: Market,
  coins: CoinMarket[],
  time: number,
  strike: number,
  correlation: number,
): { timeValue: number; legs: DollarLegs } {
  const [coin, counter] = coins.map((each) => dollarLawOf(market, each, time));
  return {
    timeValue: copulaTimeValue(coin, counter, strike, correlation),
    legs: { coin: coin.deviation, counter: counter.deviation, correlation },
  };
}

/** In a fixed order of the two coins, so that an option and its mirror image agree. */
function sharedKernels(market: Market, coin: CoinMarket, counter: CoinMarket, time: number): Float64Array[] {
  if (coin.symbol > counter.symbol) return sharedKernels(market, counter, coin, time).toReversed();
  return market.crossCaches.draws.get([time, coin.curve, counter.curve, market.pairs], () =>
    jointKernels(market, [coin, counter], time, SOBOL_DRAWS),
  );
}

/** E[min(received × Y, paid)] for a lognormal Y of mean one. */
function expectedLesser(received: number, paid: number, deviation: number): number {
  if (deviation === 0) return Math.min(received, paid);
  const d = Math.log(received / paid) / deviation + deviation / 2;
  return received * normalCdf(-d) + paid * normalCdf(d - deviation);
}

function sumOfLesser(
  received: Float64Array,
  receivedScale: number,
  paid: Float64Array,
  paidScale: number,
  deviation: number,
): number {
  let total = 0;
  for (let i = 0; i < received.length; i++)
    total += expectedLesser(receivedScale * received[i], paidScale * paid[i], deviation);
  return total;
}

/**
 * The same from draws of their kernels. It comes from the lesser of the two legs,
 * which has a small variance where each kernel alone may have an infinite one.
 */
export function sampledTimeValue(
  market: Market,
  coin: CoinMarket,
  counter: CoinMarket,
  time: number,
  strike: number,
): { timeValue: number; stdError: number } {
  const deviation = Math.sqrt(crossFactorVariance(market, coin, counter, time));
  const [received, paid] = sharedKernels(market, coin, counter, time);
  const [receivedScale, paidScale] = [1 / discount(coin.curve, time), strike / discount(counter.curve, time)];
  const { mean, stdError } = estimate(REPLICATES, (replicate) => {
    const own = (draws: Float64Array): Float64Array =>
      draws.subarray(replicate * POINTS_PER_REPLICATE, (replicate + 1) * POINTS_PER_REPLICATE);
    return sumOfLesser(own(received), receivedScale, own(paid), paidScale, deviation) / POINTS_PER_REPLICATE;
  });
  return { timeValue: Math.max(Math.min(strike, 1) - mean, 0), stdError };
}
