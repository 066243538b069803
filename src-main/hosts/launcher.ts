#!/usr/bin/env node
import { runCached } from './cached-script';

const { enableCompileCache, getCompileCacheDir } = process.getBuiltinModule('node:module');
const { join } = process.getBuiltinModule('node:path');

/** better-sqlite3 needs this version of Node-API, and crashes the process on an older one. */
const NODE_API = 10;

/** Each command calls functions of its own. The folder is Node's, so its settings move this cache or turn it off. */
function cacheFileFor(word = ''): string | undefined {
  enableCompileCache();
  const folder = getCompileCacheDir();
  return folder && join(folder, `cryptorates-${/^[a-z][a-z-]*$/.test(word) ? word : 'other'}`);
}

// `npm run` moves to the package's folder, but the user's paths start from where they typed it.
const { npm_lifecycle_event: script, npm_package_name: scriptOwner, INIT_CWD: typedIn } = process.env;
if (scriptOwner === 'cryptorates' && (script === 'cli' || script === 'start') && typedIn)
  process.chdir(typedIn);

if (Number(process.versions.napi) < NODE_API) {
  const { restartUnderBundledNode } = await import('./bundled-node');
  await restartUnderBundledNode();
} else {
  runCached(join(import.meta.dirname, 'cli.cjs'), cacheFileFor(process.argv[2]));
}
