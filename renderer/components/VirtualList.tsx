import { useVirtualizer } from '@tanstack/react-virtual';
import { useEffect, useRef, type ReactNode } from 'react';

interface VirtualListProps<T> {
  label: string;
  items: readonly T[];
  keyOf: (item: T, index: number) => string | number;
  /** A row's usual height. Rows are measured, so they may differ. */
  rowHeight: number;
  /** Brings the row with this index into sight, whenever it changes. */
  reveal?: number;
  /** Hears which rows are rendered. */
  onRange?: (first: number, last: number) => void;
  children: (item: T, index: number) => ReactNode;
}

/** A scrolling list of any length, of which only the rows in sight exist. It fills the height that is left. */
export function VirtualList<T>({
  label,
  items,
  keyOf,
  rowHeight,
  reveal,
  onRange,
  children,
}: VirtualListProps<T>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    getItemKey: (index) => keyOf(items[index] as T, index),
    estimateSize: () => rowHeight,
    overscan: 8,
  });
  const rows = virtualizer.getVirtualItems();
  const [first, last] = [rows[0]?.index ?? 0, rows.at(-1)?.index ?? -1];
  useEffect(() => onRange?.(first, last), [onRange, first, last]);
  useEffect(() => {
    if (reveal !== undefined) virtualizer.scrollToIndex(reveal, { align: 'center' });
  }, [virtualizer, reveal]);

  return (
    <div ref={scroller} className="virtual-list" role="group" aria-label={label} tabIndex={0}>
      <div style={{ height: virtualizer.getTotalSize(), paddingTop: rows[0]?.start }}>
        {rows.map(({ key, index }) => (
          <div key={key} data-index={index} ref={virtualizer.measureElement}>
            {children(items[index] as T, index)}
          </div>
        ))}
      </div>
    </div>
  );
}
