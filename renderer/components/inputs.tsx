import { Search } from 'lucide-react';
import { ToggleGroup } from 'radix-ui';
import type { ComponentProps, ReactNode } from 'react';
import { classes } from './classes';

type Controlled<Tag extends 'input' | 'select', T> = Omit<ComponentProps<Tag>, 'value' | 'onChange'> & {
  value: T;
  onChange: (value: T) => void;
};

export interface Option<T extends string> {
  value: T;
  label: string;
}

export function TextInput({
  onChange,
  invalid,
  className,
  ...rest
}: Controlled<'input', string> & { invalid?: boolean }): ReactNode {
  return (
    <input
      className={classes('input', className)}
      autoComplete="off"
      spellCheck={false}
      aria-invalid={invalid || undefined}
      onChange={(event) => onChange(event.target.value)}
      {...rest}
    />
  );
}

export function SearchInput({
  label,
  className,
  ...rest
}: Controlled<'input', string> & { label: string }): ReactNode {
  return (
    <div className={classes('search', className)}>
      <Search size={14} aria-hidden />
      <TextInput type="search" aria-label={label} placeholder={label} {...rest} />
    </div>
  );
}

export function Select<T extends string>({
  options,
  onChange,
  className,
  ...rest
}: Controlled<'select', T> & { options: readonly Option<T>[] }): ReactNode {
  return (
    <select
      className={classes('input', className)}
      onChange={(event) => onChange(event.target.value as T)}
      {...rest}
    >
      {options.map(({ value, label }) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}

interface CheckboxProps {
  checked: boolean;
  onChange: (checked: boolean) => void;
  disabled?: boolean;
  children: ReactNode;
}

export function Checkbox({ checked, onChange, disabled, children }: CheckboxProps): ReactNode {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span>{children}</span>
    </label>
  );
}

interface SegmentedProps<T extends string> {
  label: string;
  value: T;
  options: readonly Option<T>[];
  onChange: (value: T) => void;
}

/** One of a few choices, all in sight. */
export function Segmented<T extends string>({
  label,
  value,
  options,
  onChange,
}: SegmentedProps<T>): ReactNode {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      onValueChange={(next) => next && onChange(next as T)}
    >
      {options.map((option) => (
        <ToggleGroup.Item key={option.value} value={option.value}>
          {option.label}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

interface FieldProps {
  label: string;
  hint?: ReactNode;
  /** Takes the hint's place. */
  error?: string;
  className?: string;
  /** One input. */
  children: ReactNode;
}

export function Field({ label, hint, error, className, children }: FieldProps): ReactNode {
  return (
    <div className={classes('field', className)}>
      <label>
        <span className="field-label">{label}</span>
        {children}
      </label>
      {error ? (
        <span className="small bad" role="alert">
          {error}
        </span>
      ) : (
        hint && <span className="small muted">{hint}</span>
      )}
    </div>
  );
}
