import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { classes } from './classes';

export interface ButtonProps extends ComponentProps<'button'> {
  variant?: 'primary' | 'danger' | 'ghost';
  icon?: LucideIcon;
  compact?: boolean;
  /** Shows a spinner, and takes no click. */
  busy?: boolean;
}

export function Spinner({ size = 15 }: { size?: number }): ReactNode {
  return <LoaderCircle className="spinner" size={size} aria-hidden />;
}

export function Button({
  variant,
  icon: Icon,
  compact,
  busy,
  className,
  children,
  disabled,
  ...rest
}: ButtonProps): ReactNode {
  const size = compact ? 14 : 15;
  return (
    <button
      type="button"
      className={classes('button', variant, compact && 'compact', className)}
      disabled={disabled || busy}
      {...rest}
    >
      {busy ? <Spinner size={size} /> : Icon && <Icon size={size} aria-hidden />}
      {children}
    </button>
  );
}

/** A button that shows only its icon. The label is its tooltip and its accessible name. */
export function IconButton({
  label,
  className,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactNode {
  return (
    <Button
      variant="ghost"
      className={classes('icon-only', className)}
      aria-label={label}
      title={label}
      {...rest}
    />
  );
}
