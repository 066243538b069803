/** Nodes and weights on [0, 1]. */
export interface Rule {
  nodes: number[];
  weights: number[];
}

/** The Gauss–Legendre rule, by Newton's method on the Legendre polynomial. */
export function gaussLegendre(size: number): Rule {
  const rule: Rule = { nodes: [], weights: [] };
  for (let i = 0; i < size; i++) {
    let x = -Math.cos((Math.PI * (i + 0.75)) / (size + 0.5));
    let slope = 0;
    for (let pass = 0; pass < 8; pass++) {
      let before = 1;
      let value = x;
      for (let k = 2; k <= size; k++) {
        const next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
        before = value;
        value = next;
      }
      slope = (size * (x * value - before)) / (x * x - 1);
      const next = x - value / slope;
      if (next === x) break;
      x = next;
    }
    rule.nodes.push((x + 1) / 2);
    rule.weights.push(1 / ((1 - x * x) * slope * slope));
  }
  return rule;
}

/** Calls `visit` at each node of `rule`, repeated over equal panels. */
export function forEachNode(
  rule: Rule,
  from: number,
  to: number,
  panels: number,
  visit: (x: number, weight: number) => void,
): void {
  const width = (to - from) / panels;
  for (let panel = 0; panel < panels; panel++) {
    for (let i = 0; i < rule.nodes.length; i++) {
      visit(from + (panel + rule.nodes[i]) * width, rule.weights[i] * width);
    }
  }
}

export function integrate(
  rule: Rule,
  f: (x: number) => number,
  from: number,
  to: number,
  panels = 1,
): number {
  let sum = 0;
  forEachNode(rule, from, to, panels, (x, weight) => (sum += weight * f(x)));
  return sum;
}

const ADAPTIVE_RULE = gaussLegendre(10);
const MOST_HALVINGS = 400;

/** Halves each interval until its halves agree with it to `tolerance`. Undefined if that does not happen. */
export function integrateAdaptively(
  f: (x: number) => number,
  from: number,
  to: number,
  tolerance: number,
): number | undefined {
  const pending = [{ from, to, value: integrate(ADAPTIVE_RULE, f, from, to) }];
  let sum = 0;
  for (let halvings = 0; halvings < MOST_HALVINGS; halvings++) {
    const whole = pending.pop();
    if (!whole) return sum;
    const middle = (whole.from + whole.to) / 2;
    const left = integrate(ADAPTIVE_RULE, f, whole.from, middle);
    const right = integrate(ADAPTIVE_RULE, f, middle, whole.to);
    if (Math.abs(left + right - whole.value) <= tolerance) sum += left + right;
    else
      pending.push(
        { from: whole.from, to: middle, value: left },
        { from: middle, to: whole.to, value: right },
      );
  }
  return undefined;
}
