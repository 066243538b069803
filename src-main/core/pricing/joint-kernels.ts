import { InputError } from '#shared/problem';
import { logVariance } from '../market/factor';
import { factorOf, type CoinMarket, type Market } from '../market/market';
import { contradictsDefault, factorCorrelation, pairOf } from '../market/pairs';
import { gaussLegendre, integrate } from '../math/quadrature';
import { sum } from '../math/sums';
import type { GaussianForm } from '../models/model';

const RULE = gaussLegendre(12);

/** Random inputs by coordinate. Low coordinates matter most. */
export interface Draws {
  count: number;
  normal(coordinate: number): Float64Array;
  chiSquare(coordinate: number, degrees: number): Float64Array;
}

/** ∫σ_i σ_j over √(Σ_i Σ_j): 1 if the two clocks keep in step. */
function clockOverlap(first: CoinMarket, second: CoinMarket, time: number): number {
  const pillars = [...first.curve.times, ...second.curve.times].filter((pillar) => pillar < time);
  const edges = [0, ...new Set(pillars.sort((a, b) => a - b)), time];
  const product = (t: number): number =>
    Math.sqrt(first.curve.varianceRate(t)) * Math.sqrt(second.curve.varianceRate(t));
  const covariance = sum(edges.slice(1), (edge, i) => integrate(RULE, product, edges[i], edge, 2));
  return Math.min(
    covariance / Math.sqrt(first.curve.variance(time)) / Math.sqrt(second.curve.variance(time)),
    1,
  );
}

/** In place of the sums of the other axes' squares. */
function toKernels(
  squares: Float64Array,
  { start, kernel }: GaussianForm,
  variance: number,
  first?: Float64Array,
  second?: Float64Array,
): void {
  const deviation = Math.sqrt(variance);
  for (let i = 0; i < squares.length; i++) {
    const along = start + (first ? deviation * first[i] : 0);
    squares[i] = kernel(along, second ? deviation * second[i] : 0, variance * squares[i]);
  }
}

function kernels(
  coin: CoinMarket,
  time: number,
  axes: Map<number, Float64Array>,
  rest: Float64Array,
): Float64Array {
  const squares = rest.slice();
  for (const [axis, normals] of axes) {
    if (axis > 1) for (let i = 0; i < squares.length; i++) squares[i] += normals[i] * normals[i];
  }
  toKernels(squares, coin.model.gaussian, coin.curve.variance(time), axes.get(0), axes.get(1));
  return squares;
}

/** Draws of two coins' kernels at one time. Axes that neither shares nor needs by itself become one chi-square. */
export function jointKernels(
  market: Market,
  coins: [CoinMarket, CoinMarket],
  time: number,
  draws: Draws,
): Float64Array[] {
  const shared = pairOf(market.pairs, coins[0].symbol, coins[1].symbol)?.shared ?? [];
  const overlap = shared.some(Boolean) ? clockOverlap(...coins, time) : 0;
  const axes = coins.map(() => new Map<number, Float64Array>());
  let coordinate = 0;
  for (let axis = 0; axis < Math.max(shared.length, 2); axis++) {
    const correlation = (shared[axis] ?? 0) * overlap;
    coins.forEach((coin, side) => {
      if (!shared[axis] && axis >= coin.model.gaussian.ownAxes) return;
      const own = draws.normal(coordinate++);
      const other = side === 1 && correlation !== 0 ? axes[0].get(axis) : undefined;
      const apart = Math.sqrt(1 - correlation * correlation);
      axes[side].set(axis, other ? own.map((z, i) => correlation * other[i] + apart * z) : own);
    });
  }
  return coins.map((coin, side) => {
    const degrees = coin.model.gaussian.dimension - axes[side].size;
    const rest = degrees > 0 ? draws.chiSquare(coordinate++, degrees) : new Float64Array(draws.count);
    return kernels(coin, time, axes[side], rest);
  });
}

/** The log-variance that smiles add to the ratio of two coins. Without one, their dollar kernel cancels. */
export function crossFactorVariance(
  market: Market,
  first: CoinMarket,
  second: CoinMarket,
  time: number,
): number {
  if (!first.smile && !second.smile) return 0;
  const third = contradictsDefault(market.pairs, first.symbol, second.symbol);
  if (third) {
    throw new InputError(
      `The default factorCorrelation of 1 between ${first.symbol} and ${second.symbol} contradicts their ` +
        `correlations with ${third}. State one for the pair in the scenario.`,
    );
  }
  const [a, b] = [first, second].map((coin) => logVariance(factorOf(market, coin)(time)));
  return Math.max(
    a + b - 2 * factorCorrelation(market.pairs, first.symbol, second.symbol) * Math.sqrt(a * b),
    0,
  );
}
