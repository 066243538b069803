import { randomUUID } from 'node:crypto';
import {
  access,
  constants,
  open,
  readFile,
  realpath,
  rename,
  rm,
  stat,
  writeFile,
  type FileHandle,
} from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { createReadStream } from 'node:fs';
import type { FileData } from '#shared/importing';
import type { Contents, Pieces } from '#shared/lines';
import { checkSize, refusal } from './input/refusal';

const DENIED = 'permission was denied';
const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such folder',
  EISDIR: 'it is a folder',
  EACCES: DENIED,
  EPERM: `${DENIED}, or another program has it open`,
  EBUSY: 'another program has it open',
  EROFS: 'the folder is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  ENAMETOOLONG: 'the name is too long',
};

function systemCause(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === undefined) throw error;
  return CAUSES[code] ?? message;
}

/** A pipe has no size to check beforehand. */
async function readStream(path: string): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of createReadStream(path)) {
    checkSize(path, (size += chunk.length));
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function readFileData(path: string): Promise<FileData> {
  try {
    const found = await stat(path);
    checkSize(path, found.size);
    return { name: basename(path), bytes: await (found.isFile() ? readFile(path) : readStream(path)) };
  } catch (error) {
    throw refusal(path, `cannot be read: ${systemCause(error)}.`);
  }
}

/** Each piece is made while a copy of the one before is being written. */
async function writePieces(handle: FileHandle, pieces: Pieces): Promise<void> {
  let copy = new Uint8Array();
  let writing = Promise.resolve();
  try {
    for (const piece of pieces) {
      await writing;
      if (copy.length < piece.length) copy = new Uint8Array(piece.length);
      copy.set(piece);
      writing = handle.writeFile(copy.subarray(0, piece.length));
    }
  } finally {
    await writing;
  }
}

async function replace(path: string, bytes: Contents, mode?: number): Promise<void> {
  const temporary = join(dirname(path), `.cryptorates-${randomUUID()}.tmp`);
  const handle = await open(temporary, 'wx', mode);
  try {
    try {
      await (bytes instanceof Uint8Array ? handle.writeFile(bytes) : writePieces(handle, bytes));
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true });
    throw error;
  }
}

/** Leaves either the old file or the whole new one. A link is followed, and a pipe or device written to directly. */
export async function writeFileAtomically(path: string, bytes: Contents): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    if (!existing) return await replace(path, bytes);
    if (!existing.isFile()) return await writeFile(path, bytes);
    await access(path, constants.W_OK);
    await replace(await realpath(path), bytes, existing.mode);
  } catch (error) {
    throw refusal(path, `cannot be written: ${systemCause(error)}. Choose another place.`, {
      code: 'write-failed',
    });
  }
}
