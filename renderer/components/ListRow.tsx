import type { ComponentProps, ReactNode } from 'react';
import { classes } from './classes';
import './list-row.css';

/** A row of a list that can be selected, by mouse or by keyboard. */
export function ListRow({
  selected,
  className,
  ...rest
}: ComponentProps<'button'> & { selected: boolean }): ReactNode {
  return (
    <button type="button" className={classes('list-row', className)} aria-current={selected} {...rest} />
  );
}
