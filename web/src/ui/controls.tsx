import { CircleAlert, LoaderCircle, Search, type LucideIcon } from 'lucide-react';
import { useId, useState, type ComponentProps, type ReactElement, type ReactNode } from 'react';
import { isCalendarDate } from '../../../src/input/dates';
import { capitalized, fullDate, meanings, numberFault } from './format';

interface ButtonProps extends ComponentProps<'button'> {
  look?: 'primary' | 'quiet';
  icon?: LucideIcon;
  busy?: boolean;
}

export function Button({ look, icon: Icon, busy, children, onClick, ...rest }: ButtonProps): ReactElement {
  return (
    <button
      type="button"
      className={`button ${look ?? ''} ${children ? '' : 'icon-only'}`}
      title={rest['aria-label']}
      // Not `disabled`, which would take the keyboard's focus away.
      aria-disabled={busy}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {busy ? <LoaderCircle className="spin" /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export function FieldError({ id, children }: { id?: string; children: string }): ReactElement {
  return (
    <span id={id} className="field-error" role="alert">
      <CircleAlert />
      {capitalized(children)}
    </span>
  );
}

interface FieldProps {
  label: string;
  /** For a field in a table, whose column is its visible label. */
  hideLabel?: boolean;
  hint?: ReactNode;
  error?: string;
}

interface Described {
  id: string;
  'aria-invalid': boolean;
  'aria-describedby': string | undefined;
}

function Field(props: FieldProps & { children: (control: Described) => ReactNode }): ReactElement {
  const { label, hideLabel, hint, error, children } = props;
  const id = useId();
  const noteId = error || hint ? `${id}-note` : undefined;
  return (
    <div className="field">
      <label htmlFor={id} className={hideLabel ? 'unseen' : undefined}>
        {label}
      </label>
      {children({ id, 'aria-invalid': Boolean(error), 'aria-describedby': noteId })}
      {error && <FieldError id={noteId}>{error}</FieldError>}
      {!error && hint && <small id={noteId}>{hint}</small>}
    </div>
  );
}

interface TextFieldProps extends FieldProps, Omit<ComponentProps<'input'>, 'onChange'> {
  value: string;
  onChange: (value: string) => void;
}

export function TextField({ label, hideLabel, hint, error, onChange, ...input }: TextFieldProps): ReactElement {
  return (
    <Field {...{ label, hideLabel, hint, error }}>
      {(control) => <input autoComplete="off" {...control} {...input} onChange={(e) => onChange(e.target.value)} />}
    </Field>
  );
}

/** It says by itself when its text is no number or could be two, though not while that is still being typed. */
export function NumberField({ error, ...props }: TextFieldProps): ReactElement {
  const [typing, setTyping] = useState(false);
  const isTwofold = meanings(props.value).length > 1;
  return (
    <TextField
      inputMode="decimal"
      {...props}
      error={((error || isTwofold || !typing) && numberFault(props.value)) || error}
      onFocus={() => setTyping(true)}
      onBlur={() => setTyping(false)}
    />
  );
}

/** The browser writes a date in its own order, so the hint spells out which day is meant. */
export function DateField(props: TextFieldProps): ReactElement {
  return <TextField type="date" hint={isCalendarDate(props.value) && fullDate(props.value)} {...props} />;
}

interface ChoiceProps<Value extends string> {
  label: string;
  value: Value;
  options: Record<Value, string>;
  onChange: (value: Value) => void;
}

export function SelectField<Value extends string>(props: FieldProps & ChoiceProps<Value>): ReactElement {
  const { value, options, onChange, ...field } = props;
  return (
    <Field {...field}>
      {(control) => (
        <select {...control} value={value} onChange={(event) => onChange(event.target.value as Value)}>
          {Object.entries<string>(options).map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function Segments<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): ReactElement {
  const name = useId();
  return (
    <div className="segments" role="radiogroup" aria-label={label}>
      {Object.entries<string>(options).map(([option, text]) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option as Value)} />
          {text}
        </label>
      ))}
    </div>
  );
}

interface CheckProps {
  checked: boolean;
  onChange: (checked: boolean) => void;
  children: ReactNode;
}

export function Check({ checked, onChange, children }: CheckProps): ReactElement {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {children}
    </label>
  );
}

interface SearchProps extends Pick<TextFieldProps, 'value' | 'onChange'> {
  among?: string;
}

export function SearchField({ among = 'products', value, onChange }: SearchProps): ReactElement {
  return (
    <div className="search">
      <Search />
      <input
        type="search"
        aria-label={`Search ${among}`}
        placeholder={`Search ${among}`}
        value={value}
        onChange={(event) => onChange(event.target.value)}
        // Enter in a search box must not save the form around it.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
    </div>
  );
}

export function Form({ onSubmit, ...rest }: { onSubmit: () => void } & ComponentProps<'form'>): ReactElement {
  return (
    <form
      noValidate
      {...rest}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    />
  );
}
