// Builds the app unless the last build is newer than every source file, so that `npm start` is quick and current.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

const sources = ['src-main', 'src-renderer', 'src-shared', 'resources', 'scripts']
  .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => join(folder, path)))
  .concat('package.json', 'electron.vite.config.ts');

// The renderer is built last.
const builtAt = changedAt('out/renderer/index.html');
if (sources.some((path) => changedAt(path) > builtAt)) execSync('npm run -s build', { stdio: 'inherit' });
