import { resolve } from 'node:path';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import type { Plugin } from 'vite';
import { oneScript } from './scripts/one-script.ts';

const source = (path: string): string => resolve(import.meta.dirname, path);

/** The notices of the libraries that a bundle holds. */
const license = { fileName: 'licenses.md' };

/** Advice on the speed of plugins is no use to someone installing the app. */
const checks = { bundlerTimings: false };

/** A worker thread's bundle is loaded from beside an installer's archive, where the installer unpacks it. */
const unpackedWorkers: Plugin = {
  name: 'unpacked-workers',
  transform: {
    filter: { id: /\?nodeWorker/ },
    handler: (code) => code.replace('import.meta.url', `$&.replace('/app.asar/', '/app.asar.unpacked/')`),
  },
};

export default defineConfig({
  main: {
    plugins: [unpackedWorkers, oneScript('cli')],
    // fflate's ES module declares a `require`, which collides with the one that electron-vite adds to a chunk.
    resolve: { alias: { fflate: source('node_modules/fflate/lib/node.cjs') } },
    // ws would otherwise look for native helpers that are not installed.
    define: { 'process.env.WS_NO_BUFFER_UTIL': 'true', 'process.env.WS_NO_UTF_8_VALIDATE': 'true' },
    build: {
      // The same bundles run under Electron and under Node.
      target: 'node22',
      license,
      rolldownOptions: {
        input: {
          cryptorates: source('src-main/hosts/launcher.ts'),
          cli: source('src-main/hosts/cli/main.ts'),
          electron: source('src-main/hosts/electron/main.ts'),
          'fetch-runtime': source('src-main/hosts/electron/fetch-runtime.ts'),
        },
        checks,
        output: {
          // One flat folder, so that every chunk finds the renderer by the same relative path.
          chunkFileNames: '[name]-[hash].js',
          comments: { jsdoc: false },
          // V8 folds a `const` into the loops that use it, but must load a `var` each time.
          topLevelVar: false,
        },
      },
    },
  },
  preload: {
    build: {
      // A sandboxed preload script must be one CommonJS file.
      externalizeDeps: false,
      rolldownOptions: {
        input: { index: source('src-main/hosts/electron/preload.ts') },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: source('src-renderer'),
    publicDir: source('resources/icons'),
    plugins: [svelte({ configFile: false })],
    build: {
      // The oldest browsers with light-dark(), which the theme needs left as it is.
      target: 'chrome123',
      cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
      minify: true,
      license,
      // The content security policy allows no inlined fonts.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: source('src-renderer/index.html'), checks },
    },
  },
});
