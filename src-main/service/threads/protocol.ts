import type { Contents } from '#shared/lines';
import { InputError, type Problem, type Progress } from '#shared/problem';

export interface RunOptions {
  progress?: Progress;
  signal?: AbortSignal;
  /** For the command line: takes the file of `results.export` as it is made, which spares holding all of it. */
  deliver?: (contents: Contents) => Promise<void>;
}

export type ToWorker = { kind: 'run'; task: unknown } | { kind: 'cancel' };

export type FromWorker =
  | { kind: 'progress'; fraction: number; stage: string }
  | { kind: 'done'; value: unknown }
  | { kind: 'refused'; problems: Problem[] }
  | { kind: 'fault'; error: Error };

export function cancelled(): InputError {
  return new InputError({ code: 'cancelled', message: 'Cancelled.' });
}
