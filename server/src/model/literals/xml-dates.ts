// XML Schema's dates, times and durations, as Java reads them.
import { textual, type Syntax } from './syntax.js';

const YEAR = String.raw`(?<year>-?\d{4,})`;
const MONTH = String.raw`(?<month>\d\d)`;
const DAY = String.raw`(?<day>\d\d)`;
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d(?:\.\d+)?)`;
const ZONE = String.raw`(?<zone>Z|[+-]\d\d:\d\d)?`;

const form = (fields: string, example: string): { pattern: RegExp; example: string } => ({
  pattern: new RegExp(`^${fields}${ZONE}$`),
  example,
});

const FORMS = {
  DateTime: form(`${YEAR}-${MONTH}-${DAY}T${TIME}`, 'a date and time such as 2024-12-31T23:59:00Z'),
  Date: form(`${YEAR}-${MONTH}-${DAY}`, 'a date such as 2024-12-31'),
  Time: form(TIME, 'a time such as 23:59:00'),
  GYearMonth: form(`${YEAR}-${MONTH}`, 'a year and month such as 2024-12'),
  GYear: form(YEAR, 'a year such as 2024'),
  GMonthDay: form(`--${MONTH}-${DAY}`, 'a month and day such as --12-31'),
  GMonth: form(`--${MONTH}`, 'a month such as --12'),
  GDay: form(`---${DAY}`, 'a day such as ---31'),
};

const MINUTE = 60_000;
const FARTHEST_ZONE = 14 * 60 * MINUTE;

interface Moment {
  readonly pattern: RegExp;
  /** Milliseconds since 1970; NaN beyond JavaScript's range of years. */
  readonly time: number;
  readonly hasZone: boolean;
}

function daysInMonth(year: number, month: number): number {
  // The calendar repeats every 400 years.
  return new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
}

function zoneOffset(zone = 'Z'): number {
  return zone === 'Z' ? 0 : Number(`${zone[0]}1`) * (Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4))) * MINUTE;
}

function readMoment(text: string): Moment | undefined {
  for (const { pattern } of Object.values(FORMS)) {
    const fields: Partial<Record<string, string>> | undefined = pattern.exec(text)?.groups;
    if (!fields) continue;
    const field = (name: string, absent: number): number => Number(fields[name] ?? absent);
    const [year, month, day] = [field('year', 2000), field('month', 1), field('day', 1)];
    const [hour, minute, second] = [field('hour', 0), field('minute', 0), field('second', 0)];
    const offset = zoneOffset(fields.zone);
    const isDate = year !== 0 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
    const isTime = hour === 24 ? minute === 0 && second < 1 : hour < 24 && minute < 60 && second < 61;
    if (!isDate || !isTime || Math.abs(offset) > FARTHEST_ZONE) return undefined;
    const time = new Date(0).setUTCFullYear(year, month - 1, day) + (hour * 60 + minute) * MINUTE + second * 1000;
    return { pattern, time: time - offset, hasZone: fields.zone !== undefined };
  }
  return undefined;
}

function compareMoments(a: Moment | undefined, b: Moment | undefined): number {
  if (!a || a.pattern !== b?.pattern) return NaN;
  const difference = a.time - b.time;
  return a.hasZone === b.hasZone || Math.abs(difference) > FARTHEST_ZONE ? difference : NaN;
}

/** By the name of the type. EMF loads any of the eight forms for each, and only its validator tells them apart. */
export const CALENDAR_SYNTAX: readonly (readonly [Syntax, string])[] = Object.entries(FORMS).map(
  ([name, { pattern, example }]) => [
    {
      ...textual(example, (literal) => readMoment(literal) !== undefined),
      compare: (a, b) => compareMoments(readMoment(String(a)), readMoment(String(b))),
      validate: (text) => (pattern.test(text) ? undefined : example),
    },
    name,
  ],
);

const DURATION_FORM =
  /^(-?)P(?=.)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?=.)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d*)?|\.\d+)S)?)?$/;

function monthsAndSeconds(duration: string): [months: number, seconds: number] {
  const [, sign, ...parts]: (string | undefined)[] = DURATION_FORM.exec(duration) ?? [];
  const [years, months, days, hours, minutes, seconds] = parts.map((part) => Number(`${sign ?? ''}${part ?? 0}`));
  return [years * 12 + months, ((days * 24 + hours) * 60 + minutes) * 60 + seconds];
}

export const DURATION: Syntax = {
  ...textual('a duration such as P1Y2M3DT4H5M6S', (literal) => DURATION_FORM.test(literal)),
  compare(a, b) {
    const [left, right] = [a, b].map((value) => monthsAndSeconds(String(value)));
    // A month has 28 to 31 days, so some pairs have no order.
    const [short, long] = [28, 31].map((days) => Math.sign((left[0] - right[0]) * days * 86_400 + left[1] - right[1]));
    return short === long ? short : NaN;
  },
};
