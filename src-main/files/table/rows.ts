import { grouped } from '#shared/wording';
import { cellText, isFilled, textsOf, type Grid, type Row } from '../input/grid';
import { parseNumeral, valueOf, type Decimal } from './numbers';

const TOTAL = /^((grand|sub)[- ]?)?(totals?|totale?s?|sum|summe|gesamt(summe)?|somme|suma)\b/i;
const MOST_LISTED = 8;

/** `line 4`, or `lines 4, 9 and 20 more`. */
export function listLines(unit: Grid['unit'], lines: number[]): string {
  const rest = lines.length > MOST_LISTED ? ` and ${grouped(lines.length - MOST_LISTED)} more` : '';
  const noun = lines.length === 1 ? unit : unit === 'entry' ? 'entries' : `${unit}s`;
  return `${noun} ${lines.slice(0, MOST_LISTED).join(', ')}${rest}`;
}

/** Nearly every row is settled here: it has a key, which is neither the header again nor the row's label. */
function isPlainlyData(row: Row, headers: string[], keys: number[]): boolean {
  for (let i = 0; i < keys.length; i++) {
    const text = cellText(row.cell(keys[i]));
    if (text) return keys[i] > 0 && text !== headers[keys[i]] && text[0] !== '-' && isFilled(row.cell(0));
  }
  return false;
}

/** Why a row under the header is not data, if it is not. */
function asideReason(row: Row, headers: string[], keys: number[]): string | undefined {
  const texts = textsOf(row);
  if (!/[\p{L}\p{N}]/u.test(texts.join(''))) return 'no letters or digits';
  const first = texts.findIndex(Boolean);
  if (headers.every((header, i) => texts[i] === header)) return 'a repeated header';
  if (keys.length === 0 || keys.some((index) => index !== first && texts[index])) return undefined;
  if (TOTAL.test(texts[first])) return 'a totals row';
  const filled = texts.filter(Boolean);
  return filled.length === 1 && /^(#|\/\/|\*)| .+ /.test(texts[first]) ? 'a remark' : undefined;
}

/** Whether a row with no label holds nothing but sums of the rows above, as far as it shows them. */
function isSumOf(row: Row, above: Row[]): boolean {
  const addsUp = (text: string, index: number, decimal: Decimal): boolean => {
    const numberIn = (cell: string): number | undefined => {
      const numeral = parseNumeral(cell);
      return numeral && valueOf(numeral, decimal);
    };
    const total = numberIn(text) ?? NaN;
    const sum = above.reduce((sum, each) => sum + (numberIn(cellText(each.cell(index))) ?? 0), 0);
    const rounding = 0.5 * 10 ** -(String(total).split('.')[1]?.length ?? 0);
    return Math.abs(sum - total) <= Math.max(rounding, 1e-9 * Math.abs(total));
  };
  return (['point', 'comma'] as const).some((decimal) =>
    textsOf(row).every((text, index) => !text || addsUp(text, index, decimal)),
  );
}

/** The rows under the header that hold data. Every other row is accounted for in `notes`. */
export function dataRows(
  grid: Grid,
  headerIndex: number,
  headers: string[],
  keys: number[],
  notes: string[],
): Row[] {
  const asides = new Map<string, number[]>();
  const passOver = ({ line }: Row, reason: string): void => {
    if (!asides.get(reason)?.push(line)) asides.set(reason, [line]);
  };
  const rows = grid.rows.filter((row, i) => {
    if (i === headerIndex) return false;
    if (i > headerIndex && isPlainlyData(row, headers, keys)) return true;
    const reason = i < headerIndex ? 'above the header' : asideReason(row, headers, keys);
    if (reason) passOver(row, reason);
    return !reason;
  });
  const last = rows[rows.length - 1];
  const keyless = rows.length > 1 && keys.length > 0 && !keys.some((index) => isFilled(last.cell(index)));
  if (keyless && isSumOf(last, rows.slice(0, -1))) {
    passOver(last, 'a totals row');
    rows.pop();
  }
  for (const [reason, lines] of asides) notes.push(`Passed over ${listLines(grid.unit, lines)}: ${reason}.`);
  return rows;
}
