import { toNormalQuantiles } from '../math/bulk-quantiles';
import { Cache, memoise } from '../math/cache';
import { Gamma } from '../math/gamma';
import { Random } from '../math/random';
import { sobolCoordinate } from '../math/sobol';
import { normalCdf } from '#shared/normal';
import type { Draws } from './joint-kernels';

/** Independent scrambles, whose spread gives the standard error. */
export const REPLICATES = 16;
const POINTS_POWER = 14;
export const POINTS_PER_REPLICATE = 2 ** POINTS_POWER;
export const SOBOL_SEED = 1;
const COUNT = REPLICATES * POINTS_PER_REPLICATE;
/** The 32-bit points give normal scores within ±6.4. */
const SCORE_REACH = 7;
const SCORE_STEP = 1 / 16;
/** `toChiSquares` writes out this many. */
const TERMS = 8;

function drawNormals(coordinate: number): Float64Array {
  const random = new Random(1000 * SOBOL_SEED + coordinate);
  const normals = new Float64Array(COUNT);
  for (let start = 0; start < COUNT; start += POINTS_PER_REPLICATE) {
    const points = normals.subarray(start, start + POINTS_PER_REPLICATE);
    toNormalQuantiles(sobolCoordinate(coordinate, POINTS_POWER, random, points));
  }
  return normals;
}

/** For each step of the score, the terms of Newton's polynomial through the log quantiles from there on. */
function logQuantileTable(degrees: number): Float64Array {
  const gamma = new Gamma(degrees / 2);
  const logs = Array.from({ length: (2 * SCORE_REACH) / SCORE_STEP + 1 }, (_, i) => {
    const score = i * SCORE_STEP - SCORE_REACH;
    return Math.log(2 * gamma.quantile(normalCdf(score), normalCdf(-score)));
  });
  const table = new Float64Array(TERMS * logs.length);
  for (let order = 0; order < TERMS; order++) {
    for (let i = 0; i + order < logs.length; i++) {
      table[TERMS * i + order] = logs[i];
      logs[i] = (logs[i + 1] - logs[i]) / (order + 1);
    }
  }
  return table;
}

/** In place. The log quantile is smooth in the normal score, so a table of it is good to 1e-10. */
function toChiSquares(scores: Float64Array, t: Float64Array): void {
  for (let i = 0; i < scores.length; i++) {
    const position = (scores[i] + SCORE_REACH) / SCORE_STEP;
    const first = (position | 0) - TERMS / 2 + 1;
    const x = position - first;
    const at = TERMS * first;
    const high = t[at + 4] + (x - 4) * (t[at + 5] + (x - 5) * (t[at + 6] + (x - 6) * t[at + 7]));
    scores[i] = Math.exp(
      t[at] + x * (t[at + 1] + (x - 1) * (t[at + 2] + (x - 2) * (t[at + 3] + (x - 3) * high))),
    );
  }
}

function drawChiSquares(coordinate: number, degrees: number): Float64Array {
  const draws = drawNormals(coordinate);
  toChiSquares(draws, logQuantileTable(degrees));
  return draws;
}

const chiSquareCache = new Cache<string, Float64Array>(20);

/** The same points serve every option, so that a difference of two prices has little noise. */
export const SOBOL_DRAWS: Draws = {
  count: COUNT,
  normal: memoise(50, drawNormals),
  chiSquare: (coordinate, degrees) =>
    chiSquareCache.get(`${coordinate} ${degrees}`, () => drawChiSquares(coordinate, degrees)),
};
