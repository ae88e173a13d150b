import fc from 'fast-check';
import { meaningsOf, spellingOf } from '../../../web/src/ui/numbers';

describe('a typed number', () => {
  it.each([
    ['en-US', '1,200', [1200]],
    ['de-DE', '1.200', [1200]],
    ['pt-BR', '1.200,5', [1200.5]],
    ['de-DE', '1,375', [1.375]],
    ['en-US', ' +.5 ', [0.5]],
    ['fr-FR', '1 200', [1200]],
    ['de-DE', '12.5', [12.5]],
    ['de-DE', '0.125', [0.125]],
    ['de-DE', '1,200.5', [1200.5]],
    ['en-US', '1.200.000', [1_200_000]],
    ['en-US', '1.200', [1200, 1.2]],
    ['pt-BR', '1,200', [1200, 1.2]],
    ['fr-FR', '1.375', [1375, 1.375]],
    ['en-US', '1,2000', [12_000, 1.2]],
    ['en-US', '1,2,3', []],
    ['en-US', '12 5', []],
    ['en-US', '1e3', []],
    ['de-DE', '5.1.2027', []],
    ['de-DE', ',', []],
  ])('in %s, "%s" can mean %j', (locale, text, meanings) => {
    expect(meaningsOf(text, spellingOf(locale))).toEqual(meanings);
  });

  it.each(['en-US', 'de-DE', 'pt-BR', 'fr-FR', 'de-CH', 'en-IN', 'es-ES', 'sv-SE', 'he-IL'])(
    'is read back as %s shows it',
    (locale) => {
      const [format, spelling] = [new Intl.NumberFormat(locale), spellingOf(locale)];
      const shown = fc.tuple(fc.integer({ min: -2e6, max: 2e6 }), fc.constantFrom(1, 10, 1000));
      fc.assert(
        fc.property(shown, ([digits, scale]) => {
          expect(meaningsOf(format.format(digits / scale), spelling)).toEqual([digits / scale]);
        }),
        { seed: 1, numRuns: 300 },
      );
    },
  );
});
