import { hashOf, shareable, type Chunk } from './chunks';
import { parseJson, type Database } from './sqlite';

// Revisions and drafts hold a manifest: a JSON list of [hash, count], one pair for each of their chunks.
type Manifest = [hash: string, count: number][];

function parseManifest(text: string | undefined): Manifest | undefined {
  const entries = parseJson(text);
  const sound = Array.isArray(entries) && entries.every((entry) => typeof entry?.[0] === 'string');
  return sound ? (entries as Manifest) : undefined;
}

/** Returns the manifest. Chunks named in `previous` are taken to be there; a damaged copy of another is mended. */
export function putChunks(db: Database, chunks: readonly Chunk[], previous?: string): string {
  const present = new Map(parseManifest(previous));
  const put = db.prepare(
    `INSERT INTO chunks (hash, body) VALUES (?, ?)
     ON CONFLICT DO UPDATE SET body = excluded.body WHERE body != excluded.body`,
  );
  for (const { hash, body } of chunks) if (!present.has(hash)) put.run(hash, body);
  return JSON.stringify(chunks.map(({ hash, count }) => [hash, count]));
}

/** Undefined if the manifest or any of its chunks is damaged or missing. */
export function getChunks(db: Database, manifest: string): Chunk[] | undefined {
  const select = db.prepare<[string], Uint8Array>('SELECT body FROM chunks WHERE hash = ?').pluck();
  const chunks = parseManifest(manifest)?.map(([hash, count]) => ({ hash, count, body: select.get(hash) }));
  const isSound = (chunk: Partial<Chunk>): chunk is Chunk =>
    !!chunk.body && hashOf(chunk.body) === chunk.hash;
  return chunks?.every(isSound)
    ? chunks.map((chunk) => ({ ...chunk, body: shareable(chunk.body) }))
    : undefined;
}

/** Each revision that `getChunks` would fail on, such as `Book, revision 3`. Reads every chunk once. */
export function damagedRevisions(db: Database): string[] {
  const sound = new Set<string>();
  for (const { hash, body } of db.prepare<[], Omit<Chunk, 'count'>>('SELECT * FROM chunks').iterate()) {
    if (hashOf(body) === hash) sound.add(hash);
  }
  const revisions = db.prepare<[], { label: string; chunks: string }>(
    `SELECT '"' || name || '", revision ' || revision AS label, chunks FROM revisions JOIN items ON id = item`,
  );
  const damaged: string[] = [];
  for (const { label, chunks } of revisions.iterate()) {
    if (!parseManifest(chunks)?.every(([hash]) => sound.has(hash))) damaged.push(label);
  }
  return damaged;
}

export function dropUnusedChunks(db: Database): void {
  const unused = new Set(db.prepare<[], string>('SELECT hash FROM chunks').pluck().all());
  const manifests = db.prepare<[], string>('SELECT chunks FROM revisions UNION ALL SELECT chunks FROM desk');
  for (const manifest of manifests.pluck().iterate()) {
    for (const [hash] of parseManifest(manifest) ?? []) unused.delete(hash);
  }
  const drop = db.prepare('DELETE FROM chunks WHERE hash = ?');
  for (const hash of unused) drop.run(hash);
}
