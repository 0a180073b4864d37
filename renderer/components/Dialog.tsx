import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { useState, type CSSProperties, type FormEvent, type ReactNode } from 'react';
import { IconButton } from './Button';

interface DialogProps {
  title: string;
  subtitle?: ReactNode;
  width?: number;
  /** Without it the dialog cannot be dismissed, as while a write runs. */
  onClose?: () => void;
  /** Makes the dialog a form: Enter and a `type="submit"` button call this. */
  onSubmit?: () => void;
  footer?: ReactNode;
  children: ReactNode;
}

/** A modal dialog. It is open for as long as it is rendered. */
export function Dialog({
  title,
  subtitle,
  width = 520,
  onClose,
  onSubmit,
  footer,
  children,
}: DialogProps): ReactNode {
  const [opener] = useState(() => document.activeElement);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    // React passes events up through portals, to a form that may have opened this one.
    event.stopPropagation();
    onSubmit?.();
  };
  const returnFocus = (event: Event): void => {
    event.preventDefault();
    if (opener instanceof HTMLElement) opener.focus();
  };
  return (
    <Radix.Root open onOpenChange={() => onClose?.()}>
      <Radix.Portal>
        <Radix.Overlay className="overlay" />
        <Radix.Content
          asChild
          aria-describedby={undefined}
          onInteractOutside={(event) => event.preventDefault()}
          onCloseAutoFocus={returnFocus}
        >
          <form
            className="dialog"
            style={{ '--width': `${width}px` } as CSSProperties}
            onSubmit={submit}
            noValidate
          >
            <header>
              <div className="grow">
                <Radix.Title>{title}</Radix.Title>
                {subtitle && <p className="small muted">{subtitle}</p>}
              </div>
              {/* Escape does the same from the keyboard, and the first field gets the focus instead. */}
              {onClose && <IconButton icon={X} label="Dismiss" tabIndex={-1} compact onClick={onClose} />}
            </header>
            <div className="dialog-body stack">{children}</div>
            {footer && <footer className="row">{footer}</footer>}
          </form>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
