import { rmSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { build } from 'rolldown';
import type { Plugin, Rolldown } from 'vite';

type Chunk = Rolldown.OutputChunk;

/** The files that these chunks load, sooner or later, and their own. */
function reachedFrom(roots: Chunk[], chunks: Chunk[]): Set<string> {
  const reached = new Set(roots.map(({ fileName }) => fileName));
  for (const name of reached) {
    const chunk = chunks.find(({ fileName }) => fileName === name);
    for (const next of chunk ? [...chunk.imports, ...chunk.dynamicImports] : []) reached.add(next);
  }
  return reached;
}

/**
 * Joins an entry and all that it imports at once into the script `<entry>.cjs`, whose compiled code can be kept whole
 * between runs, as that of ES modules cannot. What it loads on demand lies beside it. The chunks that no other entry
 * needs are removed.
 */
export function oneScript(entry: string): Plugin {
  return {
    name: 'one-script',
    async writeBundle({ dir = '' }, bundle) {
      await build({
        input: join(dir, `${entry}.js`),
        platform: 'node',
        preserveEntrySignatures: false,
        optimization: { inlineConst: { mode: 'all' } },
        external: (name) => isBuiltin(name),
        output: {
          dir,
          entryFileNames: '[name].cjs',
          chunkFileNames: `${entry}-[hash].cjs`,
          format: 'cjs',
          strict: true,
          codeSplitting: { groups: [{ name: entry, tags: ['$initial'] }] },
          dynamicImportInCjs: false,
          comments: false,
          // V8 loads ASCII without decoding it. Names and lines stay, for the stack traces in the log.
          minify: { compress: false, mangle: false, codegen: { removeWhitespace: false, asciiOnly: true } },
        },
      });
      const chunks = Object.values(bundle).filter((file) => file.type === 'chunk');
      const needed = reachedFrom(
        chunks.filter(({ isEntry, name }) => isEntry && name !== entry),
        chunks,
      );
      for (const { fileName } of chunks) if (!needed.has(fileName)) rmSync(join(dir, fileName));
    },
  };
}
