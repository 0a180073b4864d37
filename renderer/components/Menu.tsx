import type { LucideIcon } from 'lucide-react';
import { DropdownMenu, Popover as RadixPopover } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

export interface MenuItem {
  label: string;
  /** Shown at the right, such as a shortcut. */
  hint?: string;
  icon?: LucideIcon;
  disabled?: boolean;
  onSelect: () => void;
}

interface MenuProps {
  /** A `Button` or an `IconButton`. */
  trigger: ReactElement;
  items: readonly (MenuItem | 'separator' | false | undefined)[];
}

export function Menu({ trigger, items }: MenuProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content className="floating menu" align="end" sideOffset={4} collisionPadding={8}>
          {items.map((item, index) => {
            if (!item) return null;
            if (item === 'separator')
              return <DropdownMenu.Separator key={index} className="menu-separator" />;
            return (
              <DropdownMenu.Item
                key={index}
                className="menu-item"
                disabled={item.disabled}
                onSelect={item.onSelect}
              >
                {item.icon && <item.icon size={15} aria-hidden />}
                <span className="grow ellipsis">{item.label}</span>
                {item.hint && <span className="small muted">{item.hint}</span>}
              </DropdownMenu.Item>
            );
          })}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface PopoverProps {
  label: string;
  trigger: ReactElement;
  width?: number;
  children: ReactNode;
}

export function Popover({ label, trigger, width, children }: PopoverProps): ReactNode {
  return (
    <RadixPopover.Root>
      <RadixPopover.Trigger asChild>{trigger}</RadixPopover.Trigger>
      <RadixPopover.Portal>
        <RadixPopover.Content
          className="floating popover"
          aria-label={label}
          style={{ width }}
          align="end"
          sideOffset={6}
          collisionPadding={8}
        >
          {children}
        </RadixPopover.Content>
      </RadixPopover.Portal>
    </RadixPopover.Root>
  );
}
