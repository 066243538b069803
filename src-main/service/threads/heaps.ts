import type { ResourceLimits } from 'node:worker_threads';

/**
 * In Electron every thread's heap lies in one cage of 4 GB, and exhausting that ends the process. A thread that passes
 * its own limit ends alone, so these add up to less, with room left for the main thread. Sizes are in megabytes.
 */
export const HEAPS = {
  /** Enough threads that a long run leaves room for a chart and a calibration. */
  general: { threads: 3, old: 192, young: 24 },
  large: { threads: 1, old: 1408, young: 48 },
  grid: { threads: 1, old: 160, young: 12 },
  /** The threads that each general or large one may spread slow options over. */
  part: { threads: 4, old: 64, young: 12 },
};

/** Each worker that works on a portfolio parses its own copy. From this size on, one copy has to do. */
export const LARGE = { trades: 200_000, fileBytes: 12 * 2 ** 20 };

export function limitsOf(kind: keyof typeof HEAPS): ResourceLimits {
  return { maxOldGenerationSizeMb: HEAPS[kind].old, maxYoungGenerationSizeMb: HEAPS[kind].young };
}
