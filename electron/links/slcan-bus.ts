import type { Kbits } from '@shared/cip/address';
import type { CanFrame } from '@shared/devicenet/identifier';
import {
  BAUD_RATE_COMMANDS,
  encodeLine,
  frameLine,
  LineSplitter,
  parseFrameLine,
  Slcan,
} from '@shared/devicenet/slcan';
import { Signal, sleep } from '@shared/timing';
import type { CanBus } from './can-bus';
import type { SerialLine } from './site';

/** A CANable acknowledges nothing, so commands get this long to take effect instead of being awaited. */
const COMMAND_MS = 20;

/** The CAN bus behind an slcan adapter. Closing it closes the line. */
export async function openSlcanBus(line: SerialLine, kbits: Kbits): Promise<CanBus> {
  const splitter = new LineSplitter();
  const frames = new Signal<CanFrame>();
  const closed = new Signal();
  let open = true;
  let refusing = false;
  const write = (text: string): void => line.write(encodeLine(text));

  line.onClose(() => {
    open = false;
    closed.emit();
  });
  line.onData((bytes) => {
    for (const text of splitter.push(bytes)) {
      const frame = parseFrameLine(text);
      if (frame) frames.emit(frame);
      else refusing = text === Slcan.Bell;
    }
  });
  // The last program may have left the channel open, and an open one takes no baud rate.
  for (const command of [Slcan.Close, BAUD_RATE_COMMANDS[kbits], Slcan.Open]) {
    write(command);
    await sleep(COMMAND_MS);
  }

  return {
    send: (frame) => write(frameLine(frame)),
    onFrame: (listener) => void frames.listen(listener),
    onClose: (listener) => (open ? void closed.listen(listener) : queueMicrotask(listener)),
    get refusing() {
      return refusing;
    },
    async close() {
      // Closing the channel discards the frames that the adapter has not sent yet.
      await sleep(COMMAND_MS);
      write(Slcan.Close);
      await line.close();
    },
  };
}
