import { decodeReply, encodeRequest, type CipReply, type CipRequest } from '@shared/cip/message';
import {
  decodeSendData,
  encodeSendData,
  itemData,
  ItemType,
  unconnectedItems,
  type Item,
} from '@shared/enip/common-packet';
import {
  Command,
  encodeFrame,
  FrameSplitter,
  REGISTER_SESSION_DATA,
  type Frame,
} from '@shared/enip/encapsulation';
import type { SocketAddress } from '@shared/ipv4';
import type { Network, Stream } from '../links/network';
import { socketFailure } from '../links/socket-failure';

const TIMEOUT_MS = 2000;

/** The least of a client: one request at a time. It shares no code with the client that it helps to check. */
export class ScannerSession {
  private handle = 0;
  private waiting: ((frame?: Frame) => void) | undefined;

  private constructor(private readonly stream: Stream) {
    const splitter = new FrameSplitter();
    stream.onData((chunk) => splitter.push(chunk).forEach((frame) => this.waiting?.(frame)));
    stream.onClose(() => this.waiting?.());
  }

  static async open(network: Network, to: SocketAddress): Promise<ScannerSession> {
    const session = new ScannerSession(await network.connect(to, TIMEOUT_MS));
    session.handle = (await session.exchange(Command.RegisterSession, REGISTER_SESSION_DATA)).session;
    return session;
  }

  async request(request: CipRequest, extra: Item[] = []): Promise<CipReply & { items: Item[] }> {
    const data = encodeSendData([...unconnectedItems(encodeRequest(request)), ...extra]);
    const items = decodeSendData((await this.exchange(Command.SendRRData, data)).data);
    return { ...decodeReply(itemData(items, ItemType.UnconnectedData)), items };
  }

  exchange(command: number, data?: Uint8Array): Promise<Frame> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => this.close(), TIMEOUT_MS);
      this.waiting = (frame) => {
        clearTimeout(timer);
        if (frame) resolve(frame);
        else reject(socketFailure('ETIMEDOUT', this.stream.remote));
      };
      this.stream.write(encodeFrame({ command, session: this.handle, data }));
    });
  }

  close(): void {
    this.stream.close();
    this.waiting?.();
  }
}
