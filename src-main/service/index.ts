import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { inspect } from 'node:util';
import { InputError, problemsOf, type Result } from '#shared/problem';
import { REQUESTS, type Input, type Output, type RequestName } from '#shared/requests';
import { unwrap, validate } from '#shared/validate';
import { Store } from '../store/store';
import { AutoBackup } from './auto-backup';
import type { Context } from './context';
import { defaultDataDir } from './data-dir';
import { DeskLock } from './desk/desk-lock';
import { PortfolioDesk } from './desk/portfolio-desk';
import { ScenarioDesk } from './desk/scenario-desk';
import { createHandlers } from './handlers';
import { appendToLog } from './log';
import { Preferences } from './preferences';
import { describeRecovery } from './recovery';
import { cancelled, type RunOptions } from './threads/protocol';
import { inlineRunner, workerRunner } from './threads/runner';

export type { RunOptions };

export interface ServiceOptions {
  dataDir?: string;
  /** For the command line: jobs run on the calling thread. */
  inline?: boolean;
  /** Shown by `app.info`, such as Electron's. */
  versions?: Record<string, string>;
  /** The most threads to spread a heavy book over. */
  threads?: number;
}

export interface Service {
  /** Throws `InputError` for whatever the user can mend. */
  request<Name extends RequestName>(
    name: Name,
    input: Input<Name>,
    options?: RunOptions,
  ): Promise<Output<Name>>;
  /** For a message from outside. Never rejects. */
  dispatch(name: unknown, input: unknown, options?: RunOptions): Promise<Result<unknown>>;
  /** Throws if another app is open on the store. A host calls it before it shows anything. */
  claimDesk(): void;
  log(message: string): void;
  /** Cancels calculations, and waits for edits, backups and restores that are under way. */
  close(): Promise<void>;
}

const MOST_THREADS = 8;

export function createService(options: ServiceOptions = {}): Service {
  const { inline = false, versions = {}, threads = Math.min(availableParallelism(), MOST_THREADS) } = options;
  const dataDir = resolve(options.dataDir ?? defaultDataDir());
  const logFile = join(dataDir, 'cryptorates.log');
  const log = (message: string): void => appendToLog(logFile, message);
  let latestRequest: unknown;
  let isDeskOpen = false;
  const pending = new Set<Promise<unknown>>();
  const closing = new AbortController();

  const store: Store = new Store(dataDir, {
    onRecovery(recovery) {
      log(recovery.message);
      for (const desk of [context.portfolio, context.scenario]) desk.flush({ lost: true });
      // On the command line, and in a window that is already open, the request that meets the damage fails and says why.
      if ((inline || isDeskOpen) && latestRequest !== 'backup.restore')
        throw new InputError({ code: 'store-damaged', message: describeRecovery(recovery, context) });
    },
  });
  const jobs = inline ? inlineRunner(threads) : workerRunner(threads);
  const deskLock = inline ? undefined : new DeskLock(dataDir);
  const context: Context = {
    store,
    deskLock,
    preferences: new Preferences(store),
    scenario: new ScenarioDesk(store, deskLock),
    portfolio: new PortfolioDesk(store, deskLock),
    jobs,
    autoBackup: new AutoBackup(dataDir, jobs, log),
    inline,
    logFile,
    versions,
  };
  const handlers = createHandlers(context);

  async function handle(name: unknown, input: unknown, { signal, ...rest }: RunOptions): Promise<unknown> {
    if (typeof name !== 'string' || !Object.hasOwn(REQUESTS, name)) {
      throw new InputError({ code: 'refused', message: 'That is not a request that Cryptorates knows.' });
    }
    if (closing.signal.aborted) throw cancelled();
    const checked = unwrap(validate(REQUESTS[name as RequestName].input, input));
    const run = { ...rest, signal: AbortSignal.any([closing.signal, signal ?? closing.signal]) };
    latestRequest = name;
    try {
      const output = await handlers[name as RequestName](checked as never, run);
      isDeskOpen ||= name === 'desk.open';
      return output;
    } catch (error) {
      if (!(error instanceof InputError)) log(`${name} failed: ${inspect(error)}`);
      else if (/^(store-|write-)/.test(error.problems[0]?.code ?? ''))
        log(`${name} failed: ${error.message}`);
      throw error;
    }
  }

  function request(name: unknown, input: unknown, run: RunOptions = {}): Promise<unknown> {
    const reply = handle(name, input, run).finally(() => pending.delete(reply));
    pending.add(reply);
    return reply;
  }

  return {
    request: request as Service['request'],
    dispatch: (name, input, run) =>
      request(name, input, run).then(
        (value) => ({ ok: true, value }),
        (error: unknown) => ({ ok: false, problems: problemsOf(error) }),
      ),
    claimDesk: () => deskLock?.claim({ isStarting: true }),
    log,
    async close() {
      closing.abort();
      await Promise.allSettled(pending);
      for (const held of [context.portfolio, context.scenario, context.preferences]) held.flush();
      await context.autoBackup.settled();
      await jobs.close();
      store.close();
      deskLock?.release();
    },
  };
}
