import { toHex } from '@shared/bytes';
import { serialText } from '@shared/cip/identity';
import type { Message, Recipient } from '@shared/contract/messages';
import type { Catalog } from '@shared/messages/catalog';
import { messageText } from '@shared/messages/describe';
import { confirm, Facts, Notice } from '../components';

export function confirmChange(
  message: Message,
  { address, identity, owned }: Recipient,
  catalog: Catalog,
): Promise<boolean> {
  const body = (
    <div className="stack">
      <Facts
        rows={[
          ['To', `${identity.productName} at ${address}`],
          ['Serial number', serialText(identity.serial)],
          ['Message', <strong key="message">{messageText(message, catalog)}</strong>],
          message.data.length > 0 && ['Bytes', <code key="bytes">{toHex(message.data, ' ')}</code>],
        ]}
      />
      <Notice tone="warn">
        It is sent as it is: with no check of limits or standstill, and no read-back, save or undo. A change
        of position or scaling can move an axis.
      </Notice>
      {owned && <Notice tone="warn">A PLC owns this device, and may act on the change at once.</Notice>}
    </div>
  );
  return confirm('Send a message that may change the device?', body, 'Send');
}
