import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { extractAll } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { SENTINEL } from '@electron/fuses/dist/constants';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CHECKOUT, newFolder, OFFLINE_ENV } from '../testing/built';
import { launch } from '../testing/launch';

/*
 * electron-builder packs the staged app for real, which also validates its configuration. It is given a small file
 * with a row of fuses in place of the runtime, so it has nothing to download.
 */
describe.runIf(process.platform === 'linux')('the packaged app', () => {
  const root = newFolder();
  const stage = join(root, 'dist/app');
  const installed = join(root, 'dist/installers/linux-unpacked');
  const archive = join(root, 'extracted/app.asar');
  const node = (cwd, script, ...args) =>
    execFileSync(process.execPath, [join(CHECKOUT, script), ...args], {
      cwd,
      env: OFFLINE_ENV,
      encoding: 'utf8',
    });

  beforeAll(() => {
    node(CHECKOUT, 'scripts/stage.js', stage);
    for (const path of [
      'package.json',
      'electron-builder.yml',
      'resources/icons',
      'node_modules/electron/package.json',
    ]) {
      cpSync(join(CHECKOUT, path), join(root, path), { recursive: true });
    }
    mkdirSync(join(root, 'runtime/resources'), { recursive: true });
    writeFileSync(join(root, 'runtime/electron'), `${SENTINEL}\x01\x08${'?'.repeat(8)}`);
    node(
      root,
      'node_modules/electron-builder/cli.js',
      '--linux',
      'dir',
      '--x64',
      '--publish',
      'never',
      '-c.electronDist=runtime',
    );

    // Electron reads the archive as a folder of the same name.
    extractAll(join(installed, 'resources/app.asar'), archive);
    cpSync(join(installed, 'resources/app.asar.unpacked'), `${archive}.unpacked`, { recursive: true });
  }, 120_000);
  afterAll(() => rmSync(root, { recursive: true, force: true }));

  test('holds every file that it loads, one native module and no second Node', () => {
    const files = (folder) => readdirSync(folder, { recursive: true }).sort();
    expect(files(join(archive, 'out'))).toEqual(files(join(stage, 'out')));
    expect(readdirSync(join(archive, 'node_modules'))).toEqual(['better-sqlite3']);

    const unpacked = `${archive}.unpacked/out/main`;
    expect(JSON.parse(readFileSync(join(unpacked, 'package.json'), 'utf8')).type).toBe('module');
    const imports = files(unpacked)
      .filter((name) => name.endsWith('.js'))
      .flatMap((name) => [
        ...readFileSync(join(unpacked, name), 'utf8').matchAll(
          /(?:^import (?:.* from )?|\bimport\(|new Worker\(new URL\()"([^"]+)"/gm,
        ),
      ])
      .map(([, name]) => name);
    const isPresent = (name) =>
      isBuiltin(name) || ['electron', 'better-sqlite3'].includes(name) || existsSync(join(unpacked, name));
    expect(imports).toContain('electron');
    expect(imports.filter((name) => !isPresent(name))).toEqual([]);
  });

  test('has no bundle that Node cannot parse, even among those loaded on demand', () => {
    const main = join(stage, 'out/main');
    const bundles = readdirSync(main).filter((name) => /\.c?js$/.test(name));
    const isBroken = (name) => spawnSync(process.execPath, ['--check', join(main, name)]).status !== 0;
    expect(bundles).toContain('electron.js');
    expect(bundles.filter(isBroken)).toEqual([]);
  });

  test('has its fuses set', async () => {
    const wire = await getCurrentFuseWire(join(installed, 'cryptorates-desktop'));
    const fuse = (name) => String.fromCharCode(wire[FuseV1Options[name]]);
    const off = [
      'RunAsNode',
      'EnableNodeOptionsEnvironmentVariable',
      'EnableNodeCliInspectArguments',
      'GrantFileProtocolExtraPrivileges',
    ];
    expect(off.map(fuse)).toEqual(['0', '0', '0', '0']);
    expect(['EnableEmbeddedAsarIntegrityValidation', 'OnlyLoadAppFromAsar'].map(fuse)).toEqual(['1', '1']);
  });

  test('opens a store and finishes a job on a worker, from the staged folder and from the archive', async () => {
    const staged = await launch(stage, join(root, 'staged-data'));
    const { totalUsd } = await staged.valueSample();

    // A worker must come from the unpacked copy, so the archive's own is taken away.
    const main = join(archive, 'out/main');
    const workers = readdirSync(main).filter((name) => /worker/.test(name));
    expect(workers).not.toEqual([]);
    workers.forEach((name) => rmSync(join(main, name)));
    const packed = await launch(archive, join(root, 'packed-data'));
    expect((await packed.valueSample()).totalUsd).toBe(totalUsd);
  });
});
