import type { ReactElement } from 'react';
import { Button } from '../ui/controls';
import { capitalized } from '../ui/format';
import { Notice } from '../ui/surfaces';
import type { SheetOptions } from './use-sheet';

/** The form's name for each query parameter, and its choices. */
export const OPTIONS: Record<string, { label: string; choices?: Record<string, string> }> = {
  sheet: { label: 'Sheet' },
  dateColumn: { label: 'Date column' },
  productColumn: { label: 'Product column' },
  quantityColumn: { label: 'Quantity column' },
  deliveredColumn: { label: 'Delivered column' },
  spread: { label: 'Spread each quantity', choices: { week: 'Over its week', month: 'Over its month' } },
  subtotals: { label: 'Rows that equal a sum', choices: { skip: 'Are subtotals', count: 'Are orders' } },
  dateOrder: { label: 'Date order', choices: { dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' } },
  decimal: { label: 'Decimal mark', choices: { point: 'Point: 1,200.5', comma: 'Comma: 1.200,5' } },
  dateSystem: { label: 'Date serials count from', choices: { 1900: '1900', 1904: '1904' } },
  year: { label: 'Year of the first period' },
  timeZone: { label: 'Time zone of the plant' },
};

export const ROW_OPTIONS = {
  where: 'Keep only rows where',
  skip: 'Leave out rows',
  fillDown: 'An empty date or product is that of the row above',
  from: 'First date to read',
  to: 'Last date to read',
};

export const SKIPS = { undated: 'with no date', negative: 'with a negative quantity', unknown: 'of other products' };

const VALUE = String.raw`\w+|"(?:[^"\\]|\\.)*"`;
/** How the service's messages name an option, for the command line and for programs. */
const OPTION_NAMED = new RegExp(
  String.raw`--[\w-]+(?: (?:${VALUE}))?(?: or --[\w-]+ (?:${VALUE}))* \(over HTTP, the query parameter (\w+)\)`,
  'g',
);

export function inFormWords(message: string): string {
  return message.replace(OPTION_NAMED, (named, option: string) => {
    const label = OPTIONS[option]?.label ?? ROW_OPTIONS[option as keyof typeof ROW_OPTIONS];
    return label ? `“${label}”` : named;
  });
}

export function optionsNamedIn(message: string = ''): string[] {
  return [...message.matchAll(OPTION_NAMED)].map(([, option]) => option!);
}

export function listIn(options: SheetOptions, name: string): string[] {
  return [options[name] ?? []].flat().map(String);
}

/** The choices that a message offers, each as a button's text and the options that it leads to. */
function offersIn(message: string, options: SheetOptions): [string, SheetOptions][] {
  return [...message.matchAll(OPTION_NAMED)].flatMap(([named, option = '']): [string, SheetOptions][] => {
    if (option === 'fillDown') return [['Fill from the row above', { fillDown: true }]];
    const written = [...named.matchAll(new RegExp(`--[\\w-]+ (${VALUE})`, 'g'))].map(([, value]) => value!);
    const values = written.map((value) => (value.startsWith('"') ? (JSON.parse(value) as string) : value));
    return values.map((value) => {
      const added = { [option]: [...listIn(options, option).filter(Boolean), value] };
      if (option === 'where') return [`Keep only ${value.slice(value.indexOf('=') + 1)}`, added];
      if (option === 'skip') return [`Leave out rows ${SKIPS[value as keyof typeof SKIPS]}`, added];
      return [OPTIONS[option]?.choices?.[value] ?? value, { [option]: value }];
    });
  });
}

interface HintProps {
  tone?: 'bad';
  message: string;
  options?: SheetOptions;
  /** Without it, the message offers nothing. */
  onChange?: (options: SheetOptions) => void;
}

/** A refusal or a note of the reader, with a button for each choice that it names. */
export function Hint({ tone, message, options = {}, onChange }: HintProps): ReactElement {
  const offers = onChange ? offersIn(message, options) : [];
  return (
    <Notice tone={tone}>
      <div className="stack">
        <span>{capitalized(inFormWords(message))}</span>
        {offers.length > 0 && (
          <div className="row">
            {offers.map(([text, change]) => (
              <Button key={text} onClick={() => onChange!({ ...options, ...change })}>
                {text}
              </Button>
            ))}
          </div>
        )}
      </div>
    </Notice>
  );
}
