const DAY_LENGTHS: [names: RegExp, length: number][] = [
  [/^(h|hs|hrs?|hours?|horas?|heures?|std|stunden?|ore|uur)$/, 24],
  [/^(min|mins|minut(es?|en|os?|i))$/, 24 * 60],
  [/^(s|secs?|seconds?|secondes?|seg|segundos?|sek|sekunden?)$/, 24 * 60 * 60],
];

/** How many of a line's units of run time a day has, where its `timeUnit` names hours, minutes or seconds. */
export function dayLength(timeUnit: string | undefined): number | undefined {
  const name = timeUnit?.trim().toLowerCase().replace(/\.$/, '') ?? '';
  return DAY_LENGTHS.find(([names]) => names.test(name))?.[1];
}
