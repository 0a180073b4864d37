import { Tabs as Radix } from 'radix-ui';
import type { ReactNode } from 'react';
import { Boundary } from './Boundary';

export interface Tab<Id extends string> {
  id: Id;
  label: string;
  badge?: ReactNode;
  content: ReactNode;
}

interface TabsProps<Id extends string> {
  label: string;
  tabs: readonly (Tab<Id> | false)[];
  /** The first tab stands in for one that is not there. */
  current: Id;
  onChange: (id: Id) => void;
}

/** Tabs that fill the height that is left. Only the current one is mounted. */
export function Tabs<Id extends string>({ label, tabs, current, onChange }: TabsProps<Id>): ReactNode {
  const shown = tabs.filter((tab) => tab !== false);
  const value = (shown.find(({ id }) => id === current) ?? shown[0])?.id;
  return (
    <Radix.Root className="fill" value={value} onValueChange={(id) => onChange(id as Id)}>
      <Radix.List className="tab-list" aria-label={label}>
        {shown.map((tab) => (
          <Radix.Trigger key={tab.id} className="tab" value={tab.id}>
            {tab.label}
            {tab.badge}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {shown.map(({ id, content }) => (
        <Radix.Content key={id} className="tab-panel fill" value={id}>
          <Boundary>{content}</Boundary>
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
