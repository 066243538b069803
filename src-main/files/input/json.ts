import { LIMITS } from '#shared/limits';
import type { InputError } from '#shared/problem';
import { grouped } from '#shared/wording';
import { overLimit, quoted, refusal } from './refusal';

const MOST_OBJECTS = LIMITS.trades + 1000;
const OBJECT_AHEAD = /\s*\{/y;

function faultAt(file: string, text: string, offset: number, cause: string, code?: 'limit'): InputError {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return refusal(file, `line ${line}: ${cause}`, { line, ...(code && { code }) });
}

function endOfString(text: string, start: number): number {
  for (let at = text.indexOf('"', start + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at - 1;
    while (text[before] === '\\') before--;
    if ((at - before) % 2 === 1) return at;
  }
  return text.length;
}

interface Structure {
  /** Where each value that follows another starts. */
  restarts: number[];
  /** Where a bare NaN stands. */
  nans: number[];
}

/** Finds what `JSON.parse` would pass over or choke on: a repeated key, and outsized nesting or length. */
function checkStructure(file: string, text: string): Structure {
  const structure: Structure = { restarts: [], nans: [] };
  const overLimitAt = (at: number, cause: string): InputError => faultAt(file, text, at, cause, 'limit');
  const checkCount = (count: number): void => {
    if (count > LIMITS.cells) throw overLimit(file, `${grouped(LIMITS.cells)} values`);
  };
  const open: { keys: Set<string>; columns: number }[] = [];
  let [objects, values, stringStart, stringEnd] = [0, 0, 0, 0];
  const marks = /["{}[\],:N]/g;
  while (marks.test(text)) {
    let at = marks.lastIndex - 1;
    const char = text[at];
    if (char === '"') {
      stringStart = at + 1;
      at = stringEnd = endOfString(text, at);
      marks.lastIndex = at + 1;
      if (at < text.length && stringEnd - stringStart > LIMITS.cellLength)
        throw overLimitAt(
          at,
          `a value is over the limit of ${grouped(LIMITS.cellLength)} characters. Shorten it.`,
        );
    } else if (char === '{' || char === '[') {
      if (open.length === 0 && objects > 0) structure.restarts.push(at);
      if (open.push({ keys: new Set(), columns: 0 }) > LIMITS.jsonDepth)
        throw overLimitAt(at, `the JSON is nested deeper than the limit of ${LIMITS.jsonDepth}.`);
      if (++objects > MOST_OBJECTS) throw overLimit(file, `${grouped(LIMITS.trades)} entries`);
    } else if (char === '}' || char === ']') {
      open.pop();
    } else if (char === ',') {
      checkCount(++values);
    } else if (char === 'N') {
      if (text.startsWith('NaN', at) && /[\s:,[]/.test(text[at - 1])) checkCount(structure.nans.push(at));
    } else if (char === ':' && stringEnd > 0) {
      const key = text.slice(stringStart, stringEnd);
      const object = open.at(-1);
      if (object?.keys.has(key))
        throw faultAt(file, text, at, `the key ${quoted(key)} is given twice. Keep one.`);
      object?.keys.add(key);
      // Objects filed under their names are entries of a list, which have their own limit.
      OBJECT_AHEAD.lastIndex = at + 1;
      if (object && !OBJECT_AHEAD.test(text) && ++object.columns > LIMITS.columns)
        throw overLimitAt(at, `an object is over the limit of ${grouped(LIMITS.columns)} keys. Remove some.`);
      stringEnd = 0;
    }
  }
  return structure;
}

/** The engine gives either a position, or the token with the text around it. */
function locate(text: string, message: string): { offset: number; cause: string } {
  const positioned = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message);
  if (positioned) return { offset: Number(positioned[2]), cause: positioned[1] };
  const excerpt = /^(Unexpected token '(.)'), (\.\.\.)?"(.*)"/s.exec(message);
  if (!excerpt) return { offset: text.length, cause: 'It ends too soon' };
  const [, cause, token, cutBefore, around] = excerpt;
  return { offset: text.indexOf(around) + around.indexOf(token, cutBefore ? 10 : 0), cause };
}

function parsePart(file: string, text: string, start: number, end: number): unknown {
  const part = text.slice(start, end);
  try {
    return JSON.parse(part);
  } catch (error) {
    const { offset, cause } = locate(part, (error as Error).message);
    throw faultAt(
      file,
      text,
      start + offset,
      `this is not valid JSON. ${cause}. Mend it there, or save the file again.`,
    );
  }
}

export function parseJson(file: string, text: string): unknown {
  checkStructure(file, text);
  return parsePart(file, text, 0, text.length);
}

/**
 * JSON as scripts write it. Values that follow one another, as in JSON Lines, are read as a list, and Python's NaN as
 * empty text.
 */
export function parseDump(file: string, source: string): { json: unknown; hasNaN: boolean } {
  const { restarts, nans } = checkStructure(file, source);
  // The stand-in has the same length, so faults keep their places.
  const text = [-3, ...nans].map((at, i) => source.slice(at + 3, nans[i])).join('"" ');
  const values = [0, ...restarts].map((start, i) => parsePart(file, text, start, restarts[i] ?? text.length));
  return { json: restarts.length > 0 ? values : values[0], hasNaN: nans.length > 0 };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
