import { spawnSync } from 'node:child_process';
import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { peakMegabytes } from './peak-memory';

export interface Row {
  work: string;
  ours: string;
  peer?: string;
  ratio?: string;
  target?: string;
  met?: boolean;
}

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

export function showTime(seconds: number): string {
  const [scale, unit] = seconds >= 1 ? [1, 's'] : seconds >= 1e-3 ? [1e3, 'ms'] : [1e6, 'µs'];
  return `${+(seconds * scale).toPrecision(3)} ${unit}`;
}

/** The median seconds of some runs. */
export async function timed(runs: number, work: (run: number) => unknown): Promise<number> {
  const times: number[] = [];
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    await work(run);
    times.push((performance.now() - start) / 1000);
  }
  return median(times);
}

export function against(work: string, ours: number, peer: number, target?: number): Row {
  const row = {
    work,
    ours: showTime(ours),
    peer: showTime(peer),
    ratio: `${+(peer / ours).toPrecision(3)}×`,
  };
  return target ? { ...row, target: `≥ ${target}×`, met: peer / ours >= target } : row;
}

export function within(work: string, ours: number, limit: number): Row {
  return { work, ours: showTime(ours), target: `≤ ${showTime(limit)}`, met: ours <= limit };
}

/** Stops the run if two lists differ: a speed means nothing then. */
export function requireAgreement(what: string, ours: number[], theirs: number[], tolerance: number): void {
  const worst = ours.reduce((most, value, i) => Math.max(most, Math.abs(value - theirs[i])), 0);
  if (ours.length !== theirs.length || !(worst <= tolerance))
    throw new Error(`${what} differ by up to ${worst}, and the tolerance is ${tolerance}.`);
  console.log(`${what} agree to ${worst.toExponential(1)}.`);
}

/** Written out as a script, since stripping a module's types would add to the time. */
const REPORT_MEMORY = `data:text/javascript,${encodeURIComponent(`process.on('exit', () => console.error((${peakMegabytes})()))`)}`;

/** Returns what it wrote to standard error. */
export function runCommand(folder: string, args: string[], nodeArgs: string[] = []): string {
  const { status, stderr } = spawnSync(
    process.execPath,
    [...nodeArgs, 'out/main/cryptorates.js', ...args, '--quiet', '--data-dir', join(folder, 'store')],
    { encoding: 'utf8', stdio: ['ignore', 'ignore', 'pipe'] },
  );
  if (status !== 0) throw new Error(`cryptorates ${args.join(' ')} failed: ${stderr}`);
  return stderr;
}

/** Runs the built command line as a whole process. A first run, which is not timed, gives its peak memory. */
export async function timedCommand(
  folder: string,
  runs: number,
  args: string[],
): Promise<{ seconds: number; megabytes: number }> {
  const megabytes = Number(runCommand(folder, args, ['--import', REPORT_MEMORY]).trim().split('\n').at(-1));
  return { seconds: await timed(runs, () => runCommand(folder, args)), megabytes };
}

/** Runs one of the peers in `peers.py`, which answers in JSON. Debian's packages are for its own Python. */
export function runPeer<Answer>(...args: string[]): Answer {
  const python = process.env.PYTHON ?? '/usr/bin/python3';
  const { status, stdout, stderr, error } = spawnSync(python, ['bench/peers.py', ...args], {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status === 0) return JSON.parse(stdout) as Answer;
  throw new Error(
    `${error?.message ?? stderr}\nInstall python3-scipy, or set PYTHON to a Python that has SciPy.`,
  );
}

/** Builds a driver of QuantLib in `bench/`, unless it is built already, and returns the program's path. */
export function quantLibDriver(name: string): string {
  const [source, folder] = [`bench/${name}.cpp`, 'node_modules/.cache/bench'];
  const program = join(folder, name);
  if ((statSync(program, { throwIfNoEntry: false })?.mtimeMs ?? 0) > statSync(source).mtimeMs) return program;
  mkdirSync(folder, { recursive: true });
  const flags = ['-std=c++17', '-O2', '-fopenmp', source, '-o', program, '-lQuantLib'];
  const { status, stderr, error } = spawnSync(process.env.CXX ?? 'g++', flags, { encoding: 'utf8' });
  if (status === 0) return program;
  throw new Error(`${error?.message ?? stderr}\nInstall g++ and libquantlib0-dev, or set CXX.`);
}

export function printTable(rows: Row[]): void {
  const lines = [
    ['Work', 'Cryptorates', 'Peer', 'Ratio', 'Target', ''],
    ...rows.map(({ work, ours, peer = '', ratio = '', target = '', met }) => [
      work,
      ours,
      peer,
      ratio,
      target,
      met === false ? 'MISSED' : '',
    ]),
  ];
  const widths = lines[0].map((_, i) => Math.max(...lines.map((cells) => cells[i].length)));
  console.log();
  for (const cells of lines)
    console.log(
      cells
        .map((cell, i) => cell.padEnd(widths[i]))
        .join('  ')
        .trimEnd(),
    );
}
