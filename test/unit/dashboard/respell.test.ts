import { respelled } from '../../../web/src/ui/respell';

const inGerman = {
  number: (value: number) => value.toLocaleString('de'),
  date: (date: string) => date.split('-').reverse().join('.'),
};

it.each([
  ['1,200 more delivered, 0.5 less (of 12,000.25).', '1.200 more delivered, 0,5 less (of 12.000,25).'],
  ['From 2027-01-04 to 2027-01-09, 28 days', 'From 04.01.2027 to 09.01.2027, 28 days'],
  ['No product "size 2.5 x" or A1.5 or 1.2.3 or 2027-99-01', 'No product "size 2.5 x" or A1.5 or 1.2.3 or 2027-99-01'],
  ['PET 1.5 (L) needs 1.5 more', 'PET 1.5 (L) needs 1,5 more'],
  ['4.25 is short by 4.255', '4.25 is short by 4,255'],
])('writes "%s" as a German reads it, and leaves names alone', (sentence, expected) => {
  expect(respelled(sentence, ['PET 1.5 (L)', '4.25', 'P1'], inGerman)).toBe(expected);
});
