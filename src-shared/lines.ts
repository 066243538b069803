import { LIMITS } from './limits';
import { InputError } from './problem';

/** Short lines are gathered up to this length, and encoded together. */
const BATCH_LENGTH = 4096;
const PIECE_BYTES = 2 ** 19;

/** A file that is made as it is read. A piece may be overwritten by the next, so it must be used or copied first. */
export type Pieces = Iterable<Uint8Array>;
/** A file's bytes, whole or in pieces. */
export type Contents = Uint8Array | Pieces;

function* batchesOf(lines: Iterable<string>): Iterable<string> {
  let pending = '';
  for (const line of lines) {
    if (pending.length + line.length < BATCH_LENGTH) {
      pending += `${line}\n`;
      continue;
    }
    yield pending;
    yield line;
    pending = '\n';
  }
  yield pending;
}

/** UTF-8, encoded piece by piece because a large result is longer than a string can be. */
export function* linesInPieces(lines: Iterable<string>, mostBytes: number = LIMITS.resultBytes): Pieces {
  const encoder = new TextEncoder();
  const piece = new Uint8Array(PIECE_BYTES);
  let [used, size] = [0, 0];
  for (let text of batchesOf(lines)) {
    for (;;) {
      const { read, written } = encoder.encodeInto(text, piece.subarray(used));
      used += written;
      if ((size += written) > mostBytes) {
        const message = `The result is over the limit of ${mostBytes / 1e9} GB. Split the portfolio into smaller ones.`;
        throw new InputError({ code: 'limit', message });
      }
      if (read === text.length) break;
      yield piece.subarray(0, used);
      [text, used] = [text.slice(read), 0];
    }
  }
  yield piece.subarray(0, used);
}

export function wholeOf(pieces: Contents): Uint8Array {
  if (pieces instanceof Uint8Array) return pieces;
  const copies = Array.from(pieces, (piece) => new Uint8Array(piece));
  const bytes = new Uint8Array(copies.reduce((size, { length }) => size + length, 0));
  let offset = 0;
  for (const copy of copies) {
    bytes.set(copy, offset);
    offset += copy.length;
  }
  return bytes;
}

export function encodeLines(lines: Iterable<string>, mostBytes?: number): Uint8Array {
  return wholeOf(linesInPieces(lines, mostBytes));
}
