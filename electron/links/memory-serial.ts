import { Signal } from '@shared/timing';
import { openFailure } from './serial-ports';
import type { SerialLine, SerialPorts } from './site';

/** Both ends of a serial cable. Closing one closes the other. */
function linePair(): [SerialLine, SerialLine] {
  const closed = new Signal();
  let open = true;
  const end = (incoming: Signal<Uint8Array>, outgoing: Signal<Uint8Array>): SerialLine => ({
    write(bytes) {
      if (open) setImmediate((copy) => outgoing.emit(copy), Uint8Array.from(bytes));
    },
    onData: (listener) => void incoming.listen(listener),
    onClose: (listener) => void closed.listen(listener),
    async close() {
      if (!open) return;
      open = false;
      await new Promise((resolve) => setImmediate(resolve));
      closed.emit();
    },
  });
  const [there, back] = [new Signal<Uint8Array>(), new Signal<Uint8Array>()];
  return [end(back, there), end(there, back)];
}

interface Port {
  label: string;
  serve(line: SerialLine): void;
  line?: SerialLine;
}

/** Serial ports in memory, with whatever was plugged into them. */
export class MemorySerialPorts implements SerialPorts {
  private readonly ports = new Map<string, Port>();

  /** `serve` is given the device's end of the line each time that the port is opened. */
  plug(path: string, label: string, serve: (line: SerialLine) => void): void {
    this.ports.set(path, { label, serve });
  }

  unplug(path: string): void {
    void this.ports.get(path)?.line?.close();
    this.ports.delete(path);
  }

  list(): Promise<{ path: string; label: string }[]> {
    return Promise.resolve([...this.ports].map(([path, { label }]) => ({ path, label })));
  }

  open(path: string): Promise<SerialLine> {
    const port = this.ports.get(path);
    if (!port || port.line) return Promise.reject(openFailure(path, port ? 'busy' : 'not found'));
    const [near, far] = linePair();
    port.line = far;
    far.onClose(() => (port.line = undefined));
    port.serve(far);
    return Promise.resolve(near);
  }
}
