import type { CheckedInput, Output, RequestName } from '#shared/requests';
import { parseScenario, type CalibratedScenario } from '#shared/scenario';
import { unwrap } from '#shared/validate';
import { ensureCalibrated, type BookOptions } from '../../core';
import type { RunOptions } from '../threads/protocol';
import type { Workspace } from './workspace';

export type JobTools = Required<BookOptions> & Pick<RunOptions, 'deliver'> & { workspace: Workspace };

/** The tools for one phase of a job, whose progress fills the part of the whole between `from` and `to`. */
export function phase(tools: JobTools, from: number, to: number): JobTools {
  return { ...tools, progress: (fraction, stage) => tools.progress(from + (to - from) * fraction, stage) };
}

export function calibrated(scenario: unknown, { progress, workspace }: JobTools): CalibratedScenario {
  return ensureCalibrated(unwrap(parseScenario(scenario)), progress, workspace.fittedCoins);
}

/** A job that answers a request by itself. */
export type JobFor<Name extends RequestName> = (
  input: CheckedInput<Name>,
  tools: JobTools,
) => Output<Name> | Promise<Output<Name>>;
