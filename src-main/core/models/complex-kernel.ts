import besselj0 from '@stdlib/math-base-special-besselj0';
import erfcx from '@stdlib/math-base-special-erfcx';
import { InputError } from '#shared/problem';
import { lagrangeStencil, STENCIL } from '../math/interpolation';
import { forEachNode, gaussLegendre } from '../math/quadrature';

// The complex model's kernel π and its expectation M after a variance Σ, at cylindrical coordinates (ρ, z) about
// the axis of the imaginary shift δ. M is a Hankel transform over the wave number k.

export type Surface = (rho: number, z: number) => number;

const RULE = gaussLegendre(16);
/** The rule integrates this many radians of a wave to 1e-16. */
const RADIANS_PER_PANEL = 16;
const CELLS_PER_DEVIATION = 6;
/** Further than this many deviations from the disc, M differs from π by under 1e-12. */
const TABLE_REACH = 7.2;
const MOST_TABLE_CELLS = 4000;
/** A wide table is filled this many columns at a time, where the state goes. */
const BLOCK_COLUMNS = 128;
const MARGIN = STENCIL / 2;
const AXIS_COLUMNS = STENCIL + 1;
/** It divides the rule's size, so no wave is left over. */
const WAVES_AT_ONCE = 4;

/** Re(1/ω), ω = √(ρ² + z² − δ² − 2izδ). */
export function kernelAt(shift: number, rho: number, z: number): number {
  const real = rho * rho + z * z - shift * shift;
  const imaginary = 2 * z * shift;
  const modulus = Math.sqrt(real * real + imaginary * imaginary);
  const twiceSquare = real >= 0 ? modulus + real : (imaginary * imaginary) / (modulus - real);
  return Math.sqrt(twiceSquare / 2) / modulus;
}

/** The kernel is harmonic away from the disc ρ < δ, z = 0, so a state that cannot reach the disc has M = π. */
function isOutOfReach(shift: number, rho: number, z: number, variance: number): boolean {
  return Math.max(rho - shift, 0) ** 2 + z * z > 80 * variance;
}

function forEachWave(
  shift: number,
  extent: number,
  variance: number,
  visit: (k: number, weight: number) => void,
): void {
  const deviation = Math.sqrt(variance);
  const last = 8.8 / deviation;
  const panels = Math.ceil((last * (shift + extent + 4 * deviation)) / RADIANS_PER_PANEL);
  forEachNode(RULE, 0, last, panels, (k, weight) => visit(k, weight * Math.cos(k * shift)));
}

/** e^(−k|z|) smoothed over the variance: ½[e^(k|z|) erfc(A + C) + e^(−k|z|) erfc(A − C)]. */
function damping(k: number, z: number, variance: number): number {
  const a = k * Math.sqrt(variance / 2);
  const c = Math.abs(z) / Math.sqrt(2 * variance);
  // Both terms as scaled functions share one exponential, and erfc(−x) = 2 − erfc(x).
  const half = Math.exp(-a * a - c * c) / 2;
  if (a >= c) return half * (erfcx(a + c) + erfcx(a - c));
  return half * (erfcx(a + c) - erfcx(c - a)) + Math.exp(-2 * a * c);
}

/** M, to about 1e-15. */
export function expectedKernel(shift: number, rho: number, z: number, variance: number): number {
  if (variance === 0 || isOutOfReach(shift, rho, z, variance)) return kernelAt(shift, rho, z);
  let total = 0;
  forEachWave(shift, rho + Math.abs(z), variance, (k, weight) => {
    total += weight * besselj0(k * rho) * damping(k, z, variance);
  });
  return total;
}

/** −∂M/∂Σ */
export function expectedKernelLoss(shift: number, rho: number, z: number, variance: number): number {
  if (isOutOfReach(shift, rho, z, variance)) return 0;
  let total = 0;
  forEachWave(shift, rho, variance, (k, weight) => {
    total += weight * besselj0(k * rho) * k * Math.exp((-k * k * variance) / 2);
  });
  return (total * Math.exp((-z * z) / (2 * variance))) / Math.sqrt(2 * Math.PI * variance);
}

/** The shape of the table for a variance. It throws, at no cost, if that would be too fine to make. */
export function tableShape(
  shift: number,
  variance: number,
): Record<'reach' | 'cell' | 'columns' | 'rows', number> {
  const reach = TABLE_REACH * Math.sqrt(variance);
  const cell = Math.sqrt(variance) / CELLS_PER_DEVIATION;
  const columns = Math.ceil((shift + reach) / cell) + 2 * MARGIN + 1;
  if (!(columns <= MOST_TABLE_CELLS)) {
    throw new InputError(
      `The complex model cannot resolve a bond with a variance of only ${variance.toPrecision(2)} left. ` +
        'Use a longer period, a smaller ratio or a Bessel model.',
    );
  }
  return { reach, cell, columns, rows: Math.ceil(reach / cell) + 2 * MARGIN + 1 };
}

/** The columns that are filled together. In a wide table the axis is read for its own sake, however far the state is. */
function blockOf(column: number, columns: number): [first: number, end: number] {
  if (columns <= BLOCK_COLUMNS) return [0, columns];
  // Counted back from the disc's edge, near which a state with so little variance is, if it is near the disc at all.
  const end = columns - BLOCK_COLUMNS * Math.floor((columns - 1 - column) / BLOCK_COLUMNS);
  if (columns <= 2 * BLOCK_COLUMNS) return [Math.max(end - BLOCK_COLUMNS, 0), end];
  return column < AXIS_COLUMNS ? [0, AXIS_COLUMNS] : [Math.max(end - BLOCK_COLUMNS, AXIS_COLUMNS), end];
}

/** Adds four waves to a block of the table in one pass over it. */
function addProducts(table: Float64Array, start: number, waves: Float64Array, profiles: Float64Array): void {
  for (let i = 0, at = start; i < waves.length; i += WAVES_AT_ONCE) {
    const a = waves[i];
    const b = waves[i + 1];
    const c = waves[i + 2];
    const d = waves[i + 3];
    for (let j = 0; j < profiles.length; j += WAVES_AT_ONCE, at++)
      table[at] =
        table[at] + a * profiles[j] + b * profiles[j + 1] + c * profiles[j + 2] + d * profiles[j + 3];
  }
}

/** M everywhere, to about 1e-8: one matrix product on a grid near the disc, interpolated. */
export function tabulateExpectedKernel(shift: number, variance: number): Surface {
  const { reach, cell, columns, rows } = tableShape(shift, variance);
  const table = new Float64Array(columns * rows);
  const isFilled = new Uint8Array(columns);
  const fillAround = (needed: number): void => {
    if (isFilled[needed]) return;
    const [first, end] = blockOf(needed, columns);
    const waves = new Float64Array(WAVES_AT_ONCE * (end - first));
    const profiles = new Float64Array(WAVES_AT_ONCE * rows);
    let held = 0;
    forEachWave(shift, shift + 2 * reach, variance, (k, weight) => {
      for (let row = 0; row < rows; row++)
        profiles[WAVES_AT_ONCE * row + held] = weight * damping(k, (row - MARGIN) * cell, variance);
      for (let column = first; column < end; column++)
        waves[WAVES_AT_ONCE * (column - first) + held] = besselj0(k * Math.abs(column - MARGIN) * cell);
      held = (held + 1) % WAVES_AT_ONCE;
      if (held === 0) addProducts(table, first * rows, waves, profiles);
    });
    isFilled.fill(1, first, end);
  };

  const across = new Float64Array(STENCIL);
  const up = new Float64Array(STENCIL);
  return (rho, z) => {
    if (rho >= shift + reach || Math.abs(z) >= reach) return kernelAt(shift, rho, z);
    const firstColumn = lagrangeStencil(rho / cell, across) + MARGIN;
    fillAround(firstColumn);
    fillAround(firstColumn + STENCIL - 1);
    let at = firstColumn * rows + lagrangeStencil(Math.abs(z) / cell, up) + MARGIN;
    let total = 0;
    for (let i = 0; i < STENCIL; i++, at += rows) {
      let column = 0;
      for (let j = 0; j < STENCIL; j++) column += up[j] * table[at + j];
      total += across[i] * column;
    }
    return total;
  };
}
