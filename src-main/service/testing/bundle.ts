import { basename, dirname, join, resolve } from 'node:path';
import { build, type Plugin } from 'vite';

const SUFFIX = '?nodeWorker';
// Within node_modules, so that a bundle finds the packages that it loads.
const CACHE = resolve(import.meta.dirname, '../../../node_modules/.cache/test-bundles');

/** Builds a module into a script that Node can run, and returns its path. */
export async function bundle(entry: string, prefix = ''): Promise<string> {
  const name = prefix + basename(entry, '.ts');
  const outDir = join(CACHE, name);
  await build({
    configFile: false,
    logLevel: 'error',
    plugins: [nodeWorkers(`${name}.`)],
    ssr: { noExternal: true },
    build: {
      ssr: entry,
      outDir,
      rolldownOptions: {
        output: { entryFileNames: 'entry.mjs', chunkFileNames: '[name].mjs', topLevelVar: false },
      },
    },
  });
  return join(outDir, 'entry.mjs');
}

/**
 * electron-vite handles `?nodeWorker` only when it builds. This gives tests real workers too. A build empties its
 * folder, which a running test may be using, so each worker is built once, and apart from those of other bundles.
 */
export function nodeWorkers(prefix = ''): Plugin {
  const scripts = new Map<string, Promise<string>>();
  return {
    name: 'node-workers',
    enforce: 'pre',
    resolveId(id, importer) {
      if (!id.endsWith(SUFFIX) || !importer) return undefined;
      return id.startsWith('.') ? resolve(dirname(importer), id) : id;
    },
    async load(id) {
      if (!id.endsWith(SUFFIX)) return undefined;
      if (!scripts.has(id)) scripts.set(id, bundle(`${id.slice(0, -SUFFIX.length)}.ts`, prefix));
      const script = await scripts.get(id);
      return `import { Worker } from 'node:worker_threads';
        export default (options) => new Worker(${JSON.stringify(script)}, options);`;
    },
  };
}
