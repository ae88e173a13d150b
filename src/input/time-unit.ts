const DAY_LENGTHS: [unit: RegExp, length: number][] = [
  [/^(h|hs|hrs?|hours?|horas?|heures?|std|stunden?|or[ae]|uur)$/, 24],
  [/^(m|mins?|minut(es?|os?|en|i))$/, 24 * 60],
  [/^(s|secs?|seconds?|seg|segundos?|secondes?|sek|sekunden?|second[io])$/, 24 * 60 * 60],
];

/** How many of a line's units of run time a day holds, where its label is one of hours, minutes or seconds. */
export function dayLength(timeUnit: string = ''): number | undefined {
  const label = timeUnit.trim().toLowerCase().replace(/\.$/, '');
  return DAY_LENGTHS.find(([unit]) => unit.test(label))?.[1];
}
