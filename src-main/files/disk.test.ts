import {
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { rename } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { LIMITS } from '#shared/limits';
import { readFileData, writeFileAtomically } from './disk';
import { problemsFrom } from './testing/files';

vi.mock('node:fs/promises', { spy: true });

let folder, path;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'cryptorates-'));
  path = join(folder, 'a.csv');
  writeFileSync(path, 'old', { mode: 0o600 });
});
afterEach(() => rmSync(folder, { recursive: true }));

test('a file is replaced whole', async () => {
  await writeFileAtomically(path, Buffer.from('new'));
  expect(await readFileData(path)).toEqual({ name: 'a.csv', bytes: Buffer.from('new') });
  expect(readdirSync(folder)).toEqual(['a.csv']);
});

test('pieces that share one buffer are written in order, and a failure among them leaves the old file', async () => {
  function* pieces(failure?) {
    const piece = Buffer.alloc(100_000);
    for (const letter of 'abc') yield piece.fill(letter);
    if (failure) throw failure;
  }
  const failure = new Error('Too long');
  await expect(writeFileAtomically(path, pieces(failure))).rejects.toBe(failure);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['a.csv'], 'old']);
  await writeFileAtomically(path, pieces());
  expect(readFileSync(path, 'utf8')).toBe([...'abc'].map((letter) => letter.repeat(100_000)).join(''));
});

test.skipIf(process.platform === 'win32')('a link is followed, and permissions are kept', async () => {
  symlinkSync(path, join(folder, 'link.csv'));
  await writeFileAtomically(join(folder, 'link.csv'), Buffer.from('new'));
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['new', 0o600]);
});

test('a failed write says why, and leaves the old file and nothing else', async () => {
  vi.mocked(rename).mockRejectedValueOnce(Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' }));
  const problems = await problemsFrom(writeFileAtomically(path, Buffer.from('new')));
  expect(problems).toMatchObject([
    { code: 'write-failed', message: expect.stringContaining('the disk is full') },
  ]);
  expect([readFileSync(path, 'utf8'), readdirSync(folder)]).toEqual(['old', ['a.csv']]);
});

test('a missing file, a folder and an outsized file are each named', async () => {
  const cause = async (work) => (await problemsFrom(work))[0].message;
  expect(await cause(readFileData(join(folder, 'none.csv')))).toContain('no such file');
  expect(await cause(readFileData(folder))).toContain('it is a folder');
  expect(await cause(writeFileAtomically(join(folder, 'none', 'a.csv'), Buffer.from('')))).toContain(
    'no such file or folder',
  );
  expect(existsSync(join(folder, 'none'))).toBe(false);
  truncateSync(path, LIMITS.fileBytes + 1);
  expect(await cause(readFileData(path))).toContain('limit of 500 MB');
});
