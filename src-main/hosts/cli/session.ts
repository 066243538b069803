import { existsSync, realpathSync, statSync } from 'node:fs';
import { csvLines } from '#shared/csv';
import type { FileData } from '#shared/importing';
import { jsonLines } from '#shared/json-lines';
import { encodeLines, wholeOf, type Contents } from '#shared/lines';
import { InputError } from '#shared/problem';
import type { Exported, Input, Output, RequestName } from '#shared/requests';
import type { Sheet } from '#shared/sheet';
import { textLines } from '#shared/sheet-text';
import { createService, type RunOptions, type Service } from '../../service';
import { readFileData, writeFileAtomically } from '../../service/disk';
import { chooseFormat, TEXT_FORMATS, type Format } from './formats';
import type { Terminal } from './terminal';
import { basename, dirname } from 'node:path';

export const STATUS = { done: 0, incomplete: 1, unusable: 2, fault: 3 };

export interface GlobalFlags {
  dataDir?: string;
  format?: Format;
  quiet?: boolean;
}

/** One result in each text format. CSV holds a single table. */
export interface Report {
  json: object;
  csv: Sheet;
  /** By default, the CSV's table. */
  table?: Sheet[];
}

function identity(path: string): string | undefined {
  return existsSync(path) && statSync(path).isFile() ? realpathSync(path) : undefined;
}

/** What one run of a command works with. */
export class Session {
  status = STATUS.done;
  private service?: Service;
  private readonly inputs = new Set<string | undefined>();

  constructor(
    readonly terminal: Terminal,
    readonly flags: GlobalFlags,
  ) {}

  request<Name extends RequestName>(
    name: Name,
    input: Input<Name>,
    deliver?: RunOptions['deliver'],
  ): Promise<Output<Name>> {
    this.service ??= createService({ dataDir: this.flags.dataDir, inline: true });
    return this.service.request(name, input, {
      progress: this.flags.quiet ? undefined : this.terminal.progress,
      deliver,
    });
  }

  tell(...messages: string[]): void {
    if (!this.flags.quiet) for (const message of messages) this.terminal.say(message);
  }

  warn(warnings: string[]): void {
    this.tell(...warnings.map((warning) => `warning: ${warning}`));
  }

  /** `warnings` are those of the messages that are to be marked as such. */
  relay({ messages, warnings }: { messages: string[]; warnings: string[] }): void {
    this.tell(...messages.map((message) => (warnings.includes(message) ? `warning: ${message}` : message)));
  }

  /** Writes an export, passes on its messages, and marks the run if trades were left out. */
  async present(result: Exported, output?: string): Promise<void> {
    await this.deliver(result.file.bytes, output);
    this.conclude(result);
  }

  /** As `present` does, for results that may be too long to hold. */
  async presentResults(input: Input<'results.export'>, output?: string): Promise<void> {
    this.conclude(await this.request('results.export', input, (bytes) => this.deliver(bytes, output)));
  }

  private conclude(result: Exported): void {
    this.relay(result);
    if (!result.complete) this.markIncomplete();
  }

  /** A command that only changes something prints nothing on standard output, unless JSON is asked for. */
  async confirm(message: string, json: object): Promise<void> {
    if (this.flags.format === 'json') await this.terminal.write(encodeLines(jsonLines(json)));
    this.tell(message);
  }

  /** Under `--quiet` the failures go unlisted, but not unmentioned. */
  markIncomplete(): void {
    this.status = STATUS.incomplete;
    if (this.flags.quiet) this.terminal.say('Some trades failed, so the totals are incomplete.');
  }

  /** `--format`, or else what the output file's extension says, or else the first of `allowed`. */
  format<Allowed extends Format>(allowed: readonly Allowed[], output = '-'): Allowed {
    const format = chooseFormat(allowed, output, this.flags.format);
    if (format === 'xlsx' && output === '-' && this.terminal.interactive) {
      throw new InputError('A workbook cannot be shown on the screen. Name a file with -o.');
    }
    return format;
  }

  async read(path: string): Promise<FileData> {
    const file = await readFileData(path);
    this.inputs.add(identity(path));
    return file;
  }

  /** Lets a file that was read be written over, as when a scenario is calibrated in place. */
  release(path: string): void {
    this.inputs.delete(identity(path));
  }

  /** The database, or one of the files that SQLite keeps beside it. */
  private async isStore(path: string): Promise<boolean> {
    const target = identity(path) ?? path;
    if (!/^cryptorates\.db(-wal|-shm|-journal)?$/i.test(basename(target))) return false;
    const { dataDir } = await this.request('app.info', {});
    return (
      [dataDir, dirname(target)].every((folder) => existsSync(folder)) &&
      realpathSync(dataDir) === realpathSync(dirname(target))
    );
  }

  /** To the file, or with none to standard output. */
  async deliver(bytes: Contents, output?: string): Promise<void> {
    if (output === undefined || output === '-') return this.terminal.write(wholeOf(bytes));
    if (this.inputs.has(identity(output) ?? output)) {
      throw new InputError(
        `${output} is an input of this command, and would be lost. Write to another file.`,
      );
    }
    if (await this.isStore(output))
      throw new InputError(`${output} is the store itself. Write to another file.`);
    await writeFileAtomically(output, bytes);
    this.tell(`Wrote ${output}`);
  }

  report({ json, csv, table = [csv] }: Report, output?: string): Promise<void> {
    const writers = {
      json: () => jsonLines(json),
      csv: () => csvLines(csv),
      table: () => [...textLines(table)].slice(0, -1),
    };
    return this.deliver(encodeLines(writers[this.format(TEXT_FORMATS, output)]()), output);
  }

  async close(): Promise<void> {
    await this.service?.close();
  }
}
