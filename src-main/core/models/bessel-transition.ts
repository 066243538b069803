import { scaledBesselI } from '../math/bessel-i';
import type { Gamma } from '../math/gamma';
import { PANEL, PANEL_SIZE } from '../math/panel';

// The state-price density of ξ between two dates, on nodes that depend on the dates alone. Every claim that has those
// dates shares it.

/** The state moves further than this many deviations with a probability of about 1e-9. */
const REACH = 6;
/** The panel at zero is this much of the others' width. Its nodes crowd towards zero, where values go as ξ^(2a). */
const FIRST_PANEL = 0.4;

/** Gauss panels of one width over the values of ξ that matter at one date. */
export class StateGrid {
  readonly states: Float64Array;
  /** ξ dξ/dx, for x across a panel, in units of the width squared. */
  readonly measures: Float64Array;
  private readonly firstPanel: number;

  constructor(
    shape: number,
    variance: number,
    readonly width: number,
  ) {
    const reach = REACH * Math.sqrt(variance);
    const lowest = Math.sqrt(Math.max(Math.max(1 - reach, 0) ** 2 - 2 * shape * variance, 0));
    this.firstPanel = this.panelOf(lowest);
    const size = (this.panelOf(1 + reach) + 1 - this.firstPanel) * PANEL_SIZE;
    [this.states, this.measures] = [new Float64Array(size), new Float64Array(size)];
    for (let node = 0; node < size; node++) {
      const panel = this.firstPanel + Math.floor(node / PANEL_SIZE);
      const x = PANEL.nodes[node % PANEL_SIZE];
      const position = panel === 0 ? FIRST_PANEL * x * x : FIRST_PANEL + panel - 1 + x;
      this.states[node] = position * width;
      this.measures[node] = position * (panel === 0 ? 2 * FIRST_PANEL * x : 1);
    }
  }

  /** The first node of the panel that holds a state, and the state's place across it. The node may be off the grid. */
  locate(state: number): [node: number, x: number] {
    const [panel, position] = [this.panelOf(state), state / this.width];
    const x = panel === 0 ? Math.sqrt(position / FIRST_PANEL) : position - FIRST_PANEL - panel + 1;
    return [(panel - this.firstPanel) * PANEL_SIZE, x];
  }

  private panelOf(state: number): number {
    return Math.floor(state / this.width - FIRST_PANEL) + 1;
  }
}

/** Cubics through evenly spaced values of `f`, which must reach one step beyond each end. */
function cubicTable(f: (x: number) => number, step: number, count: number): Float64Array {
  const values = Array.from({ length: count + 4 }, (_, i) => f((i - 1) * step));
  const table = new Float64Array(4 * (count + 1));
  for (let i = 0; i <= count; i++) {
    const a = values[i];
    const b = values[i + 1];
    const c = values[i + 2];
    const d = values[i + 3];
    table[4 * i] = b;
    table[4 * i + 1] = c - a / 3 - b / 2 - d / 6;
    table[4 * i + 2] = (a + c) / 2 - b;
    table[4 * i + 3] = (d - a) / 6 + (b - c) / 2;
  }
  return table;
}

function readTable(table: Float64Array, position: number): number {
  const cell = position | 0;
  const x = position - cell;
  const at = 4 * cell;
  return table[at] + x * (table[at + 1] + x * (table[at + 2] + x * table[at + 3]));
}

const FAR = 32;
const NEAR_STEPS = 64;
const FAR_STEPS = 64 * FAR;

/** e^(−x) I_a(x) to 1e-8: over x^a below `FAR`, and from there times √x, by 1/x. Both are smooth. */
export interface BesselTables {
  near: Float64Array;
  far: Float64Array;
}

export function besselTables({ shape, logNormaliser }: Gamma): BesselTables {
  const besselI = scaledBesselI(shape);
  const near = (x: number): number =>
    x === 0
      ? Math.exp(-logNormaliser - shape * Math.LN2) / shape
      : (besselI(Math.abs(x)) * Math.exp(Math.abs(x) - x)) / Math.abs(x) ** shape;
  const far = (inverse: number): number => {
    if (inverse > 0) return besselI(1 / inverse) / Math.sqrt(inverse);
    // Hankel's expansion carries the function past zero.
    let [term, total] = [1, 1];
    for (let k = 1; k < 8; k++) total += term *= (((2 * k - 1) ** 2 - 4 * shape * shape) * inverse) / (8 * k);
    return total / Math.sqrt(2 * Math.PI);
  };
  return {
    near: cubicTable(near, 1 / NEAR_STEPS, FAR * NEAR_STEPS),
    far: cubicTable(far, 1 / FAR_STEPS, FAR_STEPS / FAR),
  };
}

/** A banded matrix from some states to the nodes of a later grid. Rows are made as they are first needed, in order. */
export class Transition {
  /** The price of one unit at the later date, in each state. */
  readonly bonds: number[] = [];
  /** Row i has the entries from `edges[i]` to `edges[i + 1]`, for the nodes from `firstNodes[i]` on. */
  readonly edges = [0];
  readonly firstNodes: number[] = [];
  entries = new Float64Array(1024);
  private readonly deviation: number;
  /** For each node in deviations v, its weight, and that times v^(−a−½). */
  private readonly weights: number[] = [];
  private readonly farWeights: number[] = [];

  constructor(
    private readonly gamma: Gamma,
    private readonly tables: BesselTables,
    private readonly from: ArrayLike<number>,
    private readonly to: StateGrid,
    variance: number,
  ) {
    this.deviation = Math.sqrt(variance);
  }

  /** Returns how many entries that added. */
  extendTo(rows: number): number {
    const before = this.edges[this.bonds.length];
    while (this.bonds.length < rows) this.addRow(this.from[this.bonds.length] / this.deviation);
    return this.edges[this.bonds.length] - before;
  }

  private addRow(u: number): void {
    const { gamma, to, weights, farWeights, deviation, edges, firstNodes } = this;
    const { states } = to;
    const { near, far } = this.tables;
    const a = gamma.shape;
    const lowest = deviation * Math.sqrt(Math.max(Math.max(u - REACH, 0) ** 2 - 2 * a, 0));
    let first = firstNodes.at(-1) ?? 0;
    while (first < states.length && states[first] < lowest) first++;
    let end = first;
    while (end < states.length && states[end] < (u + REACH) * deviation) end++;
    for (let node = weights.length; node < end; node++) {
      weights.push(PANEL.weights[node % PANEL_SIZE] * (to.width / deviation) ** 2);
      farWeights.push(weights[node] * Math.exp(-(a + 0.5) * Math.log(states[node] / deviation)));
    }

    let at = edges[edges.length - 1];
    if (at + end - first > this.entries.length) {
      const larger = new Float64Array(2 * (at + end - first));
      larger.set(this.entries);
      this.entries = larger;
    }
    const { entries } = this;
    const power = Math.exp(a * Math.log(u));
    const [nearFactor, farFactor, scale] = [power * power, power / Math.sqrt(u), 1 / deviation];
    for (let node = first; node < end; node++) {
      const v = states[node] * scale;
      const x = u * v;
      const smooth =
        x < FAR
          ? nearFactor * weights[node] * readTable(near, x * NEAR_STEPS)
          : farFactor * farWeights[node] * readTable(far, FAR_STEPS / x);
      entries[at++] = smooth * Math.exp(-0.5 * (u - v) * (u - v));
    }
    edges.push(at);
    firstNodes.push(first);
    this.bonds.push(u * u > 80 + 8 * a ? 1 : gamma.lower((u * u) / 2));
  }
}
