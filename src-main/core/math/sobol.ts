import type { Random } from './random';

const BITS = 32;

/** Whether x has the longest possible period modulo a polynomial over GF(2), whose coefficients are its bits. */
function isPrimitive(polynomial: number, degree: number): boolean {
  let power = 1;
  for (let period = 1; period < 2 ** degree; period++) {
    power <<= 1;
    if (power >> degree) power ^= polynomial;
    if (power === 1) return period === 2 ** degree - 1;
  }
  return false;
}

/** The primitive polynomial for dimension 1, 2, …, in rising order. */
function polynomialFor(dimension: number): { polynomial: number; degree: number } {
  for (let polynomial = 3, found = 0; ; polynomial += 2) {
    const degree = 31 - Math.clz32(polynomial);
    if (isPrimitive(polynomial, degree) && ++found === dimension) return { polynomial, degree };
  }
}

/** Sobol's recurrence, from random odd starting numbers. The first coordinate is van der Corput's. */
function directions(dimension: number, count: number, random: Random): number[] {
  if (dimension === 0) return Array.from({ length: count }, (_, k) => 1 << (BITS - 1 - k));
  const { polynomial, degree } = polynomialFor(dimension);
  const numbers: number[] = [];
  for (let k = 0; k < count; k++) {
    if (k < degree) {
      numbers.push((random.bits() | 1) << (BITS - 1 - k));
      continue;
    }
    let next = numbers[k - degree] >>> degree;
    for (let back = 1; back <= degree; back++)
      if ((polynomial >> (degree - back)) & 1) next ^= numbers[k - back];
    numbers.push(next);
  }
  return numbers;
}

/** Matoušek's scramble: each binary digit flips a random choice of the less significant ones. */
function scramble(numbers: number[], random: Random): number[] {
  const columns = Array.from({ length: BITS }, (_, digit) => (random.bits() | (1 << 31)) >>> digit);
  return numbers.map((number) =>
    columns.reduce(
      (mixed, column, digit) => ((number >>> (BITS - 1 - digit)) & 1 ? mixed ^ column : mixed),
      0,
    ),
  );
}

/** In Gray-code order, where each point differs from the one before by one direction number. */
function walk(numbers: Int32Array, shift: number, points: Float64Array): void {
  for (let i = 0, digits = shift | 0; i < points.length; i++) {
    if (i > 0) digits ^= numbers[31 - Math.clz32(i & -i)];
    points[i] = ((digits >>> 0) + 0.5) / 2 ** 32;
  }
}

/** One coordinate of 2^`power` scrambled and shifted Sobol points, each uniform on (0, 1). */
export function sobolCoordinate(
  dimension: number,
  power: number,
  random: Random,
  points = new Float64Array(2 ** power),
): Float64Array {
  walk(Int32Array.from(scramble(directions(dimension, power, random), random)), random.bits(), points);
  return points;
}
