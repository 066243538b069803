import type { FileData } from '#shared/importing';
import type { Progress } from '#shared/problem';
import { changedRuns, countRecords, isEdit, type Chunk } from '../../store/chunks';
import type { JobInput, JobName, JobOutput, JobTask } from '../jobs';
import type { Workspace } from '../jobs/workspace';
import { HEAPS, LARGE, limitsOf } from './heaps';
import startJobWorker from './job-worker?nodeWorker';
import type { PartRunner } from './parts';
import { OutOfMemory, Pool } from './pool';
import { cancelled, type RunOptions } from './protocol';

export interface JobRunner {
  run<Name extends JobName>(
    name: Name,
    input: JobInput<Name>,
    options?: RunOptions,
  ): Promise<JobOutput<Name>>;
  close(): Promise<void>;
}

interface PortfolioInput {
  chunks?: readonly Chunk[];
  beside?: readonly Chunk[];
  file?: FileData;
  trials?: unknown[];
  book?: PortfolioInput;
}

function isLarge({ chunks, beside, file, book }: PortfolioInput): boolean {
  if (book) return isLarge(book);
  return countRecords(chunks ?? beside ?? []) >= LARGE.trades || (file?.bytes.length ?? 0) >= LARGE.fileBytes;
}

/** What a user waits for between keystrokes. It never queues behind a run, nor takes the thread that holds the book. */
function isQuick(name: JobName, { book }: PortfolioInput): boolean {
  return name === 'arrangeGrid' || name === 'quote' || book?.trials !== undefined;
}

export function workerRunner(threads: number): JobRunner {
  const workerData = { threads: Math.min(threads, HEAPS.part.threads) };
  const poolOf = (kind: keyof typeof HEAPS): Pool<JobTask> =>
    new Pool(() => startJobWorker({ workerData, resourceLimits: limitsOf(kind) }), HEAPS[kind].threads);
  // The grid and trial trades have a worker to themselves, so the grid always finds its columns cached.
  const pools = { general: poolOf('general'), large: poolOf('large'), grid: poolOf('grid') };
  pools.general.warm();
  const releaseLarge = (): Promise<unknown> => Promise.all([pools.large.release(), pools.grid.release()]);
  let largeChunks: readonly Chunk[] = [];
  /** Ending the threads frees one portfolio's memory at once, where collecting it would wait until the next was loaded. */
  const replacesLarge = ({ chunks, book }: PortfolioInput): boolean => {
    const [before, after] = [largeChunks, chunks ?? book?.chunks];
    largeChunks = after ?? before;
    return after !== undefined && !isEdit(changedRuns(before, after), after);
  };
  return {
    async run<Name extends JobName>(
      name: Name,
      input: JobInput<Name>,
      options?: RunOptions,
    ): Promise<JobOutput<Name>> {
      const pool = isQuick(name, input as PortfolioInput)
        ? 'grid'
        : isLarge(input as PortfolioInput)
          ? 'large'
          : 'general';
      // Reading a large file takes several times its size, which should add to no other portfolio's, old or new.
      if (pool === 'large' && (name === 'previewPortfolio' || replacesLarge(input as PortfolioInput)))
        await releaseLarge();
      // So does arranging a large portfolio. Its resolved book is not needed again until the market changes.
      const isLargeGrid = pool === 'grid' && isLarge((input as JobInput<'arrangeGrid'>).table ?? {});
      if (isLargeGrid) await pools.large.release();
      const runIn = (own: Pool<JobTask>): Promise<JobOutput<Name>> => own.run({ name, input }, options);
      const output = await runIn(pools[pool]).catch((error: unknown) => {
        if (error instanceof OutOfMemory && pool !== 'large') return runIn(pools.large);
        throw error;
      });
      if (pool === 'large' && name === 'importPortfolio') await releaseLarge();
      // The grid keeps no columns of a large portfolio, so its thread would hold nothing but garbage.
      if (isLargeGrid) await pools.grid.release();
      // Values are what a user sorts by next.
      if (name === 'value' && pool !== 'large') pools.grid.warm();
      return output;
    },
    async close() {
      await Promise.all(Object.values(pools).map((pool) => pool.close()));
    },
  };
}

/** Jobs run on the calling thread, and their heavy parts on others. */
export function inlineRunner(threads: number): JobRunner {
  let parts: PartRunner | undefined;
  let workspace: Workspace | undefined;
  async function run(name: JobName, input: unknown, options: RunOptions = {}): Promise<unknown> {
    const [{ performJob, Workspace }, { PartRunner }] = await Promise.all([
      import('../jobs'),
      import('./parts'),
    ]);
    parts ??= new PartRunner(threads);
    workspace ??= new Workspace();
    const progress: Progress = (fraction, stage) => {
      options.progress?.(fraction, stage);
      if (options.signal?.aborted) throw cancelled();
    };
    return performJob({ name, input }, { progress, run: parts.run, workspace, deliver: options.deliver });
  }
  return { run: run as JobRunner['run'], close: async () => parts?.close() };
}
