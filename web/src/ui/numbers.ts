/** How a locale writes numbers. */
export interface Spelling {
  decimal: string;
  group: string;
}

export function spellingOf(locale: string): Spelling {
  const parts = new Intl.NumberFormat(locale, { numberingSystem: 'latn' }).formatToParts(1_234_567.5);
  const mark = (type: string): string => parts.find((part) => part.type === type)?.value ?? '';
  return { decimal: mark('decimal'), group: mark('group') };
}

/** Thousands, or India's lakhs and crores. */
const GROUPED = /^[1-9]\d{0,2}(_\d{3})+$|^[1-9]\d?(_\d{2})+_\d{3}$/;

/**
 * What typed text can mean: no number, one, or two where only the person who typed it can tell. Whatever the locale
 * writes has one meaning, and so has another locale's spelling that cannot be mistaken, such as `1,5` in English.
 */
export function meaningsOf(text: string, { decimal, group }: Spelling): number[] {
  const typed = /^([-−+]?)(\d[\d.,\s'’]*|[.,]\d+)$/.exec(text.replace(/\p{Cf}/gu, '').trim());
  if (!typed) return [];
  const sign = typed[1] === '-' || typed[1] === '−' ? -1 : 1;
  const digits = typed[2]!.replace(/[\s'’]/g, '_');
  const withDecimal = (mark: string): number[] => {
    const [whole = '', fraction = '', ...more] = digits.split(mark);
    const groups = whole.replace(/[.,]/g, '_');
    const isSound = more.length === 0 && /^\d*$/.test(fraction) && (/^\d*$/.test(groups) || GROUPED.test(groups));
    return isSound ? [sign * Number(`0${groups.replaceAll('_', '')}.${fraction}`)] : [];
  };
  const [own, foreign] = [withDecimal(decimal), withDecimal(decimal === ',' ? '.' : ',')];

  const [, mark, after = ''] = /^[1-9]\d{0,2}([.,])(\d{3,})$/.exec(digits) ?? [];
  const both = [sign * Number(digits.replace(/[.,]/, '')), sign * Number(digits.replace(',', '.'))];
  // No page writes 1.2 as 1.200, but half the world writes 1200 so.
  if (mark === decimal) return after.length === 3 && after.endsWith('0') ? both : own;
  if (mark) return mark === group && after.length === 3 ? own : both;
  return own.length > 0 ? own : foreign;
}
