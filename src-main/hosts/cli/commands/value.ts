import type { Command } from 'commander';
import { z } from 'zod';
import { InputError } from '#shared/problem';
import type { Input } from '#shared/requests';
import { quickShockSchema, type Shock } from '#shared/risk';
import { namedShock } from '#shared/stress-text';
import { validate } from '#shared/validate';
import { readJson } from '../../../service/disk';
import { addReadFlags } from '../flags';
import { FORMATS } from '../formats';
import { addVarFlags, askingByFile, varRequest, type VarFlags } from '../histories';
import type { Session } from '../session';
import { openCalibrated, openPortfolio, openScenario } from '../sources';
import { anyOutput, named } from './study';

interface Flags extends VarFlags {
  var?: boolean;
  scenario: string;
  risk?: boolean;
  shocks?: string;
  since?: string;
  output?: string;
}

async function readShocks(session: Session, path: string): Promise<Shock[]> {
  const result = validate(z.array(quickShockSchema), await readJson(await session.read(path)));
  if (result.ok) return result.value.map(namedShock);
  throw new InputError(result.problems.map(({ message }) => ({ message: `${path}: ${message}` })));
}

const wantsVar = (flags: Flags): boolean =>
  (
    ['var', 'history', 'sampleHistory', 'confidence', 'days', 'window', 'method', 'backtestDays'] as const
  ).some((flag) => flags[flag] !== undefined);

async function run(
  session: Session,
  name: string,
  flags: Flags,
  content: Input<'results.export'>['content'],
): Promise<void> {
  const format = session.format(FORMATS, flags.output);
  const portfolio = await openPortfolio(session, name, flags);
  const { scenario, item: scenarioRef } = await openScenario(session, flags.scenario);
  const shocks = flags.shocks === undefined ? undefined : await readShocks(session, flags.shocks);
  const request = {
    portfolio,
    scenario: named(scenario, flags.scenario),
    scenarioRef,
    content,
    format,
    shocks,
    var: wantsVar(flags) ? await varRequest(session, flags) : undefined,
    since: flags.since && named(await openCalibrated(session, flags.since, `${flags.since}: `), flags.since),
  };
  await session.presentResults(request, flags.output);
}

export function addValue(program: Command, session: Session): void {
  const define = (name: string, description: string): Command =>
    program
      .command(name)
      .description(description)
      .argument('<portfolio>', 'a file or a saved name')
      .requiredOption('--scenario <scenario>', 'a file or a saved name')
      .addOption(anyOutput());

  const value = define('value', 'value a portfolio')
    .option('--risk', 'add PV01, Greeks, stress and a cash-flow ladder')
    .option('--shocks <file>', 'a JSON list of shocks, in place of the saved ones; implies --risk')
    .option('--since <scenario>', 'add the profit since an earlier scenario');
  value.option('--var', 'add value at risk, as --history does; implies --risk');
  addReadFlags(addVarFlags(value)).action((name: string, flags: Flags) =>
    run(session, name, flags, flags.risk || flags.shocks || wantsVar(flags) ? 'risk' : 'valuation').catch(
      askingByFile,
    ),
  );

  addReadFlags(define('cash-flows', "list a portfolio's payments, discounted")).action(
    (name: string, flags: Flags) => run(session, name, flags, 'cash-flows'),
  );
}
