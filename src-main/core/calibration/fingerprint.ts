import type { Calibration } from '#shared/calibration';
import type { Scenario } from '#shared/scenario';

/** With its keys in order at every depth, so that the order in a file does not matter. */
function sorted(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted);
  const copy: Record<string, unknown> = {};
  for (const key of Object.keys(value).sort()) copy[key] = sorted((value as Record<string, unknown>)[key]);
  return copy;
}

/** 64 bits from two multiplicative hashes. It detects edits; it is no defence against forgery. */
function hash(text: string): string {
  let [a, b] = [0x811c9dc5, 0x2545f491];
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    a = Math.imul(a ^ code, 0x01000193);
    b = Math.imul((b ^ (b >>> 15)) + code, 0x9e3779b1);
  }
  return [a, b].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}

/** Covers all that affects a value, and the result itself. Saved scenarios rely on it, so a key that they lack must
 * leave it unchanged. */
export function fingerprintOf(scenario: Scenario, result: Omit<Calibration, 'fingerprint'>): string {
  const { valuationDate, dollar, coins, pairs, stablecoins } = scenario;
  const covered = [
    { valuationDate, dollar, coins, pairs, stablecoins },
    { ...result, fingerprint: undefined },
  ];
  return hash(JSON.stringify(sorted(covered)));
}
