import { normalDensity } from '#shared/normal';
import { normalQuantile } from './random';

const CELLS = 512;
/** `toNormalQuantiles` writes out this many. */
const TERMS = 10;
/** The cells at each end that are left to `normalQuantile`, because the series converges too slowly there. */
const TAIL_CELLS = 12;

/** Taylor coefficients about each cell's centre, from x′ = w and w′ = x w², where w is 1 over the normal density. */
function tabulate(): Float64Array {
  const table = new Float64Array(CELLS * TERMS);
  const [w, square] = [new Float64Array(TERMS), new Float64Array(TERMS)];
  for (let cell = TAIL_CELLS; cell < CELLS - TAIL_CELLS; cell++) {
    const x = table.subarray(cell * TERMS);
    x[0] = normalQuantile((cell + 0.5) / CELLS);
    w[0] = 1 / normalDensity(x[0]);
    for (let k = 0; k + 1 < TERMS; k++) {
      square[k] = w[k + 1] = 0;
      for (let i = 0; i <= k; i++) square[k] += w[i] * w[k - i];
      for (let i = 0; i <= k; i++) w[k + 1] += (x[i] * square[k - i]) / (k + 1);
      x[k + 1] = w[k] / (k + 1);
    }
  }
  return table;
}

let taylor: Float64Array | undefined;

/** Turns probabilities into normal quantiles in place, to 1e-15. For thousands it is several times quicker than one by one. */
export function toNormalQuantiles(values: Float64Array): void {
  const t = (taylor ??= tabulate());
  for (let i = 0; i < values.length; i++) {
    const cell = (values[i] * CELLS) | 0;
    if (cell < TAIL_CELLS || cell >= CELLS - TAIL_CELLS) {
      values[i] = normalQuantile(values[i]);
      continue;
    }
    const h = values[i] - (cell + 0.5) / CELLS;
    const at = cell * TERMS;
    const high = t[at + 5] + h * (t[at + 6] + h * (t[at + 7] + h * (t[at + 8] + h * t[at + 9])));
    values[i] = t[at] + h * (t[at + 1] + h * (t[at + 2] + h * (t[at + 3] + h * (t[at + 4] + h * high))));
  }
}
