import { Command, CommanderError, Option } from 'commander';
import { version } from '../../../package.json';
import { problemsOf, type Problem } from '#shared/problem';
import { addBackup } from './commands/backup';
import { addCalibrate } from './commands/calibrate';
import { addCompare } from './commands/compare';
import { addCurve } from './commands/curve';
import { addLending } from './commands/lending';
import { addList } from './commands/list';
import { addModels } from './commands/models';
import { addPayoff } from './commands/payoff';
import { addQuote } from './commands/quote';
import { addRates } from './commands/rates';
import { addSimulate } from './commands/simulate';
import { addStress } from './commands/stress';
import { addTransfer } from './commands/transfer';
import { addValue } from './commands/value';
import { addVar } from './commands/var';
import { answersTo } from './flags';
import { FORMATS } from './formats';
import { Session, STATUS } from './session';
import type { Terminal } from './terminal';

const COMMANDS = [
  addCalibrate,
  addValue,
  addQuote,
  addPayoff,
  addRates,
  addCurve,
  addSimulate,
  addCompare,
  addModels,
  addLending,
  addStress,
  addVar,
  addTransfer,
  addList,
  addBackup,
];

const EPILOGUE = `
A scenario or portfolio is a file, a saved name, or a revision such as Desk@3.
Exit status: 0; 1 if some trades failed and the rest were valued; 2 if the
input is unusable.

Example:
  cryptorates calibrate book_summary.json treasury.csv --save Today
  cryptorates value portfolio.csv --scenario Today --risk -o report.html`;

/** The commands after the one that the first word names are left out, as they take time to define. */
function define(program: Command, session: Session, firstWord?: string): void {
  program
    .description(
      'Calibrate cryptocurrency yield curves and value portfolios, offline. With no command, opens the app.',
    )
    .version(version)
    .option('--data-dir <dir>', 'the folder of the store (or set CRYPTORATES_HOME)')
    .addOption(new Option('--format <format>', 'by default that of -o, or else table').choices(FORMATS))
    .option('-q, --quiet', 'print no notes, warnings or progress')
    .configureHelp({ showGlobalOptions: true })
    .addHelpText('after', EPILOGUE);
  program
    .command('open')
    .description('open the app')
    .option('--browser', 'open it in a browser, without Electron')
    .action(async ({ browser = false }: { browser?: boolean }) => {
      const { openApp } = await import('../open');
      await openApp({ browser, dataDir: session.flags.dataDir });
    });
  for (const add of COMMANDS) {
    if (program.commands.some((command) => command.name() === firstWord)) return;
    add(program, session);
  }
}

/** `open` is the default only where no word could be a command, so that a misspelt one is named as such. */
function withDefaultCommand(args: string[]): string[] {
  const rest = args.filter(
    (arg, i) => !/^--(browser|data-dir(=.*)?)$/.test(arg) && args[i - 1] !== '--data-dir',
  );
  return rest.length === 0 ? ['open', ...args] : args;
}

function describe({ message, question, code }: Problem): string {
  const mend = code === 'inadmissible-curve' ? ['calibrate --nearest-admissible'] : [];
  const answers = question ? answersTo(question) : mend;
  if (answers.length === 0) return `error: ${message}`;
  if (answers.length === 1) return `error: ${message}\n  Settle it with ${answers[0]}`;
  return [`error: ${message}\n  Settle it with one of:`, ...answers].join('\n    ');
}

/** Runs one command and returns its exit status. */
export async function run(args: string[], terminal: Terminal): Promise<number> {
  let help = '';
  const program = new Command('cryptorates').exitOverride().configureOutput({
    writeOut: (text) => (help += text),
    writeErr: (text) => terminal.say(text.trimEnd()),
  });
  const session = new Session(terminal, program.opts());
  define(program, session, args[0]);
  try {
    await program.parseAsync(withDefaultCommand(args), { from: 'user' });
    return session.status;
  } catch (error) {
    if (error instanceof CommanderError) {
      await terminal.write(help);
      return error.exitCode === 0 ? STATUS.done : STATUS.unusable;
    }
    const problems = problemsOf(error);
    for (const problem of problems) terminal.say(describe(problem));
    return problems.some(({ code }) => code === 'internal') ? STATUS.fault : STATUS.unusable;
  } finally {
    await session.close();
  }
}
