import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { inScratchFolder } from './cli/testing/shell';

const scriptSaying = (word) =>
  `const say = () => '${word}'; console.log(say()); process.exitCode = +process.argv[1];`;

inScratchFolder({ 'script.cjs': scriptSaying('one') });

function run(cacheFile = 'cache', status = 0) {
  const module = JSON.stringify(new URL('./cached-script.ts', import.meta.url).href);
  const program = `(await import(${module})).runCached(process.cwd() + '/script.cjs', '${cacheFile}')`;
  const result = spawnSync(process.execPath, ['--input-type=module', '-e', program, `${status}`]);
  expect(result.status, String(result.stderr)).toBe(status);
  return String(result.stdout).trim();
}

const writtenAt = () => statSync('cache', { bigint: true }).ctimeNs;

test('the first run that succeeds writes the cache, and later ones leave it', () => {
  run('cache', 2);
  expect(existsSync('cache')).toBe(false);
  run();
  const first = writtenAt();
  expect([run(), writtenAt()]).toEqual(['one', first]);
});

test('a new script of the same length is not run from the old one’s cache', () => {
  run();
  writeFileSync('script.cjs', scriptSaying('two'));
  expect([run(), run()]).toEqual(['two', 'two']);
});

test.each([
  ['emptied', () => ''],
  ['cut short', (bytes) => bytes.subarray(0, -20)],
  ['changed', (bytes) => Buffer.from(bytes.toString('latin1').replace('one', 'bad'), 'latin1')],
])('a cache that was %s is replaced', (_, damage) => {
  run();
  const damaged = Buffer.from(damage(readFileSync('cache')));
  writeFileSync('cache', damaged);
  expect(run()).toBe('one');
  expect(readFileSync('cache').equals(damaged)).toBe(false);
});

test('a cache that cannot be written does no harm', () => {
  expect(run('no-such-folder/cache')).toBe('one');
});
