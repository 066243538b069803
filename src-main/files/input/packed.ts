import { crc32, gunzipSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import type { FileData } from '#shared/importing';
import { LIMITS } from '#shared/limits';
import { InputError } from '#shared/problem';
import { overLimit, refusal } from './refusal';
import { bufferOf } from './text';

const DAMAGED = 'the compressed file is damaged or cut short. Download or compress it again.';
/** Within an entry of a zip archive's directory, which comes last. */
const NAME_OFFSET = 46;
const CHECKSUM_OFFSET = 16;

const tooLarge = (file: string, limit: number): InputError =>
  overLimit(file, `${limit / 2 ** 20} MB unpacked`);

/** Stops unpacking at the limit, whatever size the file claims. */
export function gunzip({ name, bytes }: FileData): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.fileBytes });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE')
      throw tooLarge(name, LIMITS.fileBytes);
    throw refusal(name, DAMAGED);
  }
}

/** Refuses an outsized archive from its directory alone. No part unpacks to more than the size listed there. */
export function listArchive({ name, bytes }: FileData): string[] {
  const paths: string[] = [];
  let unpacked = 0;
  unzipSync(bytes, {
    filter(entry) {
      paths.push(entry.name);
      unpacked += entry.originalSize;
      if (unpacked <= LIMITS.xlsxUnpackedBytes) return false;
      throw tooLarge(name, LIMITS.xlsxUnpackedBytes);
    },
  });
  return paths;
}

/** The unzipper skips checksums, and damage to a compressed part can leave well-formed text with other numbers. */
export function unzipPart(bytes: Uint8Array, path: string): Uint8Array | undefined {
  const [part] = Object.values(unzipSync(bytes, { filter: (entry) => entry.name === path }));
  if (!part) return undefined;
  const archive = bufferOf(bytes);
  // A name that is not marked as Unicode was read a byte to a character.
  const name = Buffer.from(path, archive.includes(path) ? 'utf8' : 'latin1');
  let entry = archive.lastIndexOf(name) - NAME_OFFSET;
  // The path may also end a later entry's.
  while (entry > 0 && archive.toString('latin1', entry, entry + 4) !== 'PK\x01\x02')
    entry = archive.lastIndexOf(name, entry + NAME_OFFSET - 1) - NAME_OFFSET;
  if (archive.readUInt32LE(entry + CHECKSUM_OFFSET) !== crc32(part)) throw new RangeError('Wrong checksum');
  return part;
}

/** The only file in a zip archive. Undefined for any other archive, which may be a workbook. */
export function unzipLoneFile(file: FileData): Uint8Array | undefined {
  let isLone = false;
  try {
    const paths = listArchive(file).filter((path) => !/^__MACOSX\/|\/$|(^|\/)\.[^/]*$/.test(path));
    isLone = paths.length === 1;
    return isLone ? unzipPart(file.bytes, paths[0]) : undefined;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (isLone) throw refusal(file.name, DAMAGED);
    return undefined;
  }
}
