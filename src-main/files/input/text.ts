import { isAscii } from 'node:buffer';
import type { FileData } from '#shared/importing';
import type { InputError } from '#shared/problem';
import { printable } from '#shared/wording';
import { quoted, refusal } from './refusal';

export interface DecodedText {
  text: string;
  notes: string[];
}

const BYTE_ORDER_MARKS: [string, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const WESTERN = 'windows-1252';
const COMMON_CODE_PAGES = [WESTERN, 'windows-1250', 'windows-1251', 'shift_jis', 'gb18030', 'big5', 'euc-kr'];
const NEWLINE = 10;
const SAMPLE_BYTES = 4096;
const DAMAGE_SAMPLE_BYTES = 2 ** 20;

export function startsWith(bytes: Uint8Array, prefix: number[]): boolean {
  return prefix.every((byte, i) => bytes[i] === byte);
}

/** Without a mark, UTF-16 shows as a zero in every other byte of Latin text. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  if (sample.length > 0 && !sample.includes(0)) return undefined;
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) < sample.length / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** The same memory, with Node's methods. */
export const bufferOf = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

function asUtf8(bytes: Uint8Array): string | undefined {
  if (isAscii(bytes)) return bufferOf(bytes).toString('latin1');
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

async function decodeAs(file: FileData, encoding: string): Promise<string> {
  const { default: iconv } = await import('iconv-lite');
  const shown = quoted(encoding);
  if (!iconv.encodingExists(encoding)) {
    throw refusal(file.name, `${shown} is not a known encoding. Use one such as utf-8 or ${WESTERN}.`);
  }
  const text = iconv.decode(bufferOf(file.bytes), encoding);
  if (text.includes('\ufffd')) {
    throw refusal(file.name, `the file is not valid ${encoding}. Save it again as UTF-8.`);
  }
  return text;
}

/** Offers the usual code pages that can read the line with the byte at `at`, each with how it then reads. */
async function askEncoding({ name, bytes }: FileData, at: number, cause: string): Promise<never> {
  const { default: iconv } = await import('iconv-lite');
  const start = bytes.lastIndexOf(NEWLINE, at) + 1;
  const sample = Buffer.from(bytes.subarray(start, at + SAMPLE_BYTES));
  const choices = COMMON_CODE_PAGES.flatMap((value) => {
    const [line] = iconv.decode(sample, value).split('\n');
    const words = /[\p{L} ]{0,10}\P{ASCII}[^,;"\t\r]{0,20}/u.exec(line)?.[0].trim() ?? '';
    return words.includes('\ufffd') ? [] : [{ value, label: `${value}: ${printable(words)}` }];
  });
  throw refusal(name, cause, { question: { option: 'encoding', choices } });
}

/** Passes only text that looks Western: accents here and there, where other scripts fill words with high bytes. */
async function expectWestern(file: FileData): Promise<void> {
  const { bytes } = file;
  // Text in a code page seldom forms UTF-8 by chance, so where most of it does, the rest is likely damage.
  const text = new TextDecoder().decode(bytes.subarray(0, DAMAGE_SAMPLE_BYTES));
  const invalid = text.split('\ufffd').length - 1;
  if ((text.match(/[\x80-\ufffc]/g)?.length ?? 0) > 2 * invalid) {
    const place =
      invalid > 0 ? `line ${text.slice(0, text.indexOf('\ufffd')).split('\n').length}` : 'a later line';
    const cause = `the text looks like UTF-8, but ${place} has a damaged character. Retype it and save again, or choose another encoding.`;
    await askEncoding(
      file,
      bytes.findIndex((byte) => byte > 0x7f),
      cause,
    );
  }
  const at = bytes.findIndex((byte, i) => byte > 0x7f && bytes[i + 1] > 0x7f && bytes[i + 2] > 0x7f);
  if (at >= 0)
    await askEncoding(file, at, 'the text is not Unicode. Choose the encoding in which it reads correctly.');
}

function notText(name: string): InputError {
  return refusal(name, 'this is not a text file, or it is damaged. Use a CSV, TSV, xlsx or JSON file.');
}

/** What the file itself marks comes first, then valid UTF-8, then `encoding`, then Windows-1252. */
export async function decodeText(file: FileData, encoding?: string): Promise<DecodedText> {
  const { name, bytes } = file;
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0] ?? unmarkedUtf16(bytes);
  const narrow = (marked ?? 'utf-8') === 'utf-8';
  if (narrow && bufferOf(bytes).includes(0)) throw notText(name);
  const notes: string[] = [];
  let text = narrow ? asUtf8(bytes) : undefined;
  if (text === undefined && !marked && !encoding) {
    await expectWestern(file);
    notes.push('The text is not UTF-8, and was read as Windows-1252.');
  }
  text ??= await decodeAs(file, marked ?? encoding ?? WESTERN);
  if (!narrow && text.includes('\0')) throw notText(name);
  // Old tools end a file with Ctrl-Z, and saving twice can leave a second mark.
  const end = text.endsWith('\x1a') ? -1 : undefined;
  return { text: text.slice(text.startsWith('\ufeff') ? 1 : 0, end), notes };
}
