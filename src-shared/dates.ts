/** Milliseconds since 1970, UTC. Nothing here reads the machine's clock, time zone or locale. */
export type Instant = number;

export const DAY = 86_400_000;
export const YEAR = 365 * DAY;
/** A date alone means 08:00 UTC, when Deribit's contracts expire. */
const DEFAULT_TIME = 8 * 3_600_000;

const ISO_TIME = /^(\d{4})-(\d\d)-(\d\d)T(\d\d):(\d\d)(?::(\d\d(?:\.\d{1,9})?))?(?:Z|\+00:00)$/;
const TENOR = /^[1-9]\d{0,4}[DWMY]$/;
const HYPHEN = 45;
const ZERO = 48;
const MONTH_LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

export function daysInMonth(year: number, month: number): number {
  const leap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return month === 2 && leap ? 29 : MONTH_LENGTHS[month - 1];
}

function countFirstDay(month: number): number {
  // Years that begin in March put the leap day last.
  const year = Math.floor((month - 2) / 12);
  const leapDays = Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400);
  return 365 * year + leapDays + Math.floor((153 * (month - 2 - 12 * year) + 2) / 5) - 719_468;
}

const FIRST_TABLED_MONTH = 2000 * 12;
const FIRST_DAYS = Int32Array.from({ length: 100 * 12 }, (_, i) => countFirstDay(FIRST_TABLED_MONTH + i));

/** Months count from January of year 0; days count from 1970. */
export function firstDayOf(month: number): number {
  const place = month - FIRST_TABLED_MONTH;
  return place >= 0 && place < FIRST_DAYS.length ? FIRST_DAYS[place] : countFirstDay(month);
}

function midnightOf(year: number, month: number, day: number): Instant {
  const isDay = month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month));
  return isDay && year >= 1900 && year <= 2299 ? (firstDayOf(12 * year + month - 1) + day - 1) * DAY : NaN;
}

function readTime(text: string): Instant {
  const parts = ISO_TIME.exec(text);
  if (!parts) return NaN;
  const midnight = midnightOf(+parts[1], +parts[2], +parts[3]);
  const [hour, minute, second] = [+parts[4], +parts[5], +(parts[6] ?? 0)];
  if (hour > 23 || minute > 59 || second >= 60) return NaN;
  return midnight + Math.round(((hour * 60 + minute) * 60 + second) * 1000);
}

/** The number that the digits in a part of the text spell, or −1. */
function digitsAt(text: string, start: number, end: number): number {
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return -1;
    number = 10 * number + digit;
  }
  return number;
}

/** Reads `2026-03-13` or `2026-03-13T19:00:15Z`, in the years 1900 to 2299. NaN for anything else. */
export function parseInstant(text: string): Instant {
  // A large book holds millions of plain dates, which need no pattern.
  if (text.length !== 10 || text.charCodeAt(4) !== HYPHEN || text.charCodeAt(7) !== HYPHEN)
    return readTime(text);
  return midnightOf(digitsAt(text, 0, 4), digitsAt(text, 5, 7), digitsAt(text, 8, 10)) + DEFAULT_TIME;
}

export function isDate(text: string): boolean {
  return !Number.isNaN(parseInstant(text));
}

export function isTenor(text: string): boolean {
  return TENOR.test(text);
}

/** The UTC calendar day, as a count from 1970. */
export function dayOf(instant: Instant): number {
  return Math.floor(instant / DAY);
}

/** 08:00 UTC on the same calendar day. */
export function dateOf(instant: Instant): Instant {
  return dayOf(instant) * DAY + DEFAULT_TIME;
}

export function formatDate(instant: Instant): string {
  return new Date(instant).toISOString().slice(0, 10);
}

/** The shortest text that `parseInstant` reads back as the same instant. */
export function formatInstant(instant: Instant): string {
  if (instant === dateOf(instant)) return formatDate(instant);
  return new Date(instant).toISOString().replace('.000Z', 'Z');
}

export const MONTH_CODES = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');

/** Deribit's spelling of a date: `5JAN24`. */
export function formatExpiryCode(instant: Instant): string {
  const [year, month, day] = formatDate(instant).split('-');
  return `${+day}${MONTH_CODES[+month - 1]}${year.slice(2)}`;
}
