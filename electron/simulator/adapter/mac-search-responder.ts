import {
  decodeMacFrame,
  encodeMacFrame,
  MAC_SEARCH_PORT,
  type MacCommand,
} from '@shared/addressing/mac-search';
import { BROADCAST_ADDRESS } from '@shared/ipv4';
import { attempt } from '@shared/problem';
import type { BroadcastPort } from '../../links/broadcast-port';
import { isUsable, NO_IP, type TcpIp } from './tcpip-object';
import type { Wiring } from './wiring';

export interface Searchable {
  mac: string;
  serial: number;
  wiring: Wiring;
  tcpIp: TcpIp;
  restart(): void;
}

function obey(command: MacCommand, device: Searchable): void {
  if (command.kind === 'reboot') device.restart();
  if (command.kind === 'set-mode') device.tcpIp.setMode(command.mode);
  if (command.kind === 'set-address' && isUsable(command)) {
    const { address, mask, gateway } = command;
    device.tcpIp.setMode('static');
    device.tcpIp.store({ ...NO_IP, address, mask, gateway });
  }
}

/** Answers our MAC search. It does so by broadcast, which needs no address and knows no subnet. */
export async function answerMacSearch(device: Searchable): Promise<BroadcastPort | undefined> {
  const { mac, serial, tcpIp } = device;
  const port = await device.wiring.broadcastPort(MAC_SEARCH_PORT);
  port?.onMessage((datagram) => {
    const decoded = attempt(() => decodeMacFrame(datagram));
    if (!decoded.ok || decoded.value.kind === 'report') return;
    const frame = decoded.value;
    if (frame.kind !== 'search') {
      if (frame.mac !== mac || frame.serial !== serial) return;
      obey(frame, device);
    }
    const report = encodeMacFrame({
      kind: 'report',
      id: frame.id,
      mac,
      serial,
      mode: tcpIp.mode,
      ...tcpIp.configured,
    });
    port.send(report, { address: BROADCAST_ADDRESS, port: MAC_SEARCH_PORT });
  });
  return port;
}
