import type { LucideIcon } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { classes } from './classes';

export type Tone = 'neutral' | 'info' | 'good' | 'warn' | 'bad' | 'simulated';

/** Stands where a value is not known. An unknown value never shows as 0. */
export const UNKNOWN = '—';

interface CardProps {
  title?: string;
  actions?: ReactNode;
  /** No padding, for a table. */
  flush?: boolean;
  className?: string;
  children: ReactNode;
}

export function Card({ title, actions, flush, className, children }: CardProps): ReactNode {
  return (
    <section className={classes('card', className)} aria-label={title}>
      {title && (
        <header className="card-header">
          <h2 className="grow">{title}</h2>
          {actions}
        </header>
      )}
      <div className={classes('card-body', flush && 'flush')}>{children}</div>
    </section>
  );
}

interface BadgeProps {
  tone?: Tone;
  icon?: LucideIcon;
  title?: string;
  children: ReactNode;
}

export function Badge({ tone = 'neutral', icon: Icon, title, children }: BadgeProps): ReactNode {
  return (
    <span className={`badge tone-${tone}`} title={title}>
      {Icon && <Icon size={12} aria-hidden />}
      {children}
    </span>
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  /** What to try next. */
  children?: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ icon: Icon, title, children, actions }: EmptyStateProps): ReactNode {
  return (
    <div className="empty">
      <Icon size={30} strokeWidth={1.4} aria-hidden />
      <h2>{title}</h2>
      {children && <p className="muted">{children}</p>}
      {actions && <div className="row wrap">{actions}</div>}
    </div>
  );
}

export type Fact = readonly [name: string, value: ReactNode];

/** Names and values. A row that is `false` or missing is left out; a missing value shows as unknown. */
export function Facts({ rows }: { rows: readonly (Fact | false | undefined)[] }): ReactNode {
  return (
    <dl className="facts">
      {rows.map(
        (row) =>
          row && (
            <Fragment key={row[0]}>
              <dt>{row[0]}</dt>
              <dd>{row[1] ?? UNKNOWN}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}

/** `value` runs from 0 to 1. */
export function Progress({ label, value }: { label: string; value: number }): ReactNode {
  return <progress className="progress" aria-label={label} value={value} />;
}

interface ScreenProps {
  title: string;
  subtitle?: ReactNode;
  actions?: ReactNode;
  children: ReactNode;
}

/** A workspace screen: its heading, and below it the height that is left. */
export function Screen({ title, subtitle, actions, children }: ScreenProps): ReactNode {
  return (
    <div className="fill">
      <header className="screen-header">
        <div className="grow">
          <h1 className="ellipsis">{title}</h1>
          {subtitle && <p className="small muted ellipsis">{subtitle}</p>}
        </div>
        {actions}
      </header>
      {children}
    </div>
  );
}
