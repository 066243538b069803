import { createHash } from 'node:crypto';
import { constants, deflateSync, inflateSync } from 'node:zlib';
import { release } from '#shared/buffers';

/** Up to a few thousand records, as deflated lines of JSON. Named by its content, so that revisions share it. */
export interface Chunk {
  hash: string;
  count: number;
  body: Uint8Array;
}

/** What tells a chunk from others, and places the records after it. */
export type ChunkName = Omit<Chunk, 'body'>;

const MOST_RUNS = 50;

/** 132 bits of SHA-256. */
export function hashOf(body: Uint8Array): string {
  return createHash('sha256').update(body).digest('base64url').slice(0, 22);
}

/** A copy that threads share. Every job is given its portfolio's chunks, which would otherwise be cloned each time. */
export function shareable(bytes: Uint8Array): Uint8Array {
  const copy = new Uint8Array(new SharedArrayBuffer(bytes.length));
  copy.set(bytes);
  return copy;
}

export function packLines(lines: readonly string[]): Chunk {
  const body = shareable(deflateSync(lines.join('\n'), { level: constants.Z_BEST_SPEED }));
  return { hash: hashOf(body), count: lines.length, body };
}

/** More than most chunks unpack to, so that zlib needs one buffer and no copy. */
const UNPACKING_BYTES = 2 ** 18;

export function textOf(chunk: Chunk): string {
  const bytes = inflateSync(chunk.body, { chunkSize: UNPACKING_BYTES });
  const text = bytes.toString();
  // A smaller buffer may be one that Node shares.
  if (bytes.buffer.byteLength >= UNPACKING_BYTES) release(bytes);
  return text;
}

export function linesOf(chunk: Chunk): string[] {
  return textOf(chunk).split('\n');
}

export function recordsOf(chunk: Chunk): unknown[] {
  return JSON.parse(`[${textOf(chunk).replaceAll('\n', ',')}]`) as unknown[];
}

export function countRecords(chunks: readonly ChunkName[]): number {
  return chunks.reduce((sum, chunk) => sum + chunk.count, 0);
}

/** From the record `row` of the later list on, `added` takes the place of `removed`. */
export interface ChangedRun<Old> {
  row: number;
  removed: Old[];
  added: Chunk[];
}

/** The splices that, made in order, turn one list of chunks into another. */
export function changedRuns<Old extends ChunkName>(
  before: readonly Old[],
  after: readonly Chunk[],
): ChangedRun<Old>[] {
  const places = new Map(before.map(({ hash }, index) => [hash, index]));
  const runs: ChangedRun<Old>[] = [];
  let [next, row] = [0, 0];
  let added: Chunk[] = [];
  const closeRun = (place: number): void => {
    if (place > next || added.length > 0) runs.push({ row, removed: before.slice(next, place), added });
    [row, added] = [row + countRecords(added), []];
  };
  for (const chunk of after) {
    const place = places.get(chunk.hash) ?? -1;
    if (place < next) {
      added.push(chunk);
      continue;
    }
    closeRun(place);
    [next, row] = [place + 1, row + chunk.count];
  }
  closeRun(before.length);
  return runs;
}

/** Whether the splices are few, and bring less than they keep. If not, the later list is best taken as a new one. */
export function isEdit(runs: ChangedRun<ChunkName>[], after: readonly Chunk[]): boolean {
  return (
    runs.length <= MOST_RUNS && 2 * countRecords(runs.flatMap(({ added }) => added)) < countRecords(after)
  );
}
