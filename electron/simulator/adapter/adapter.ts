import { randomInt } from 'node:crypto';
import { ClassId, Service, Status } from '@shared/cip/codes';
import { decodeUnconnectedSend } from '@shared/cip/connection-manager';
import type { Identity } from '@shared/cip/identity';
import { decodeRequest, encodeReply, type CipReply, type CipRequest } from '@shared/cip/message';
import { ENIP_PORT } from '@shared/enip/encapsulation';
import { IO_PORT } from '@shared/enip/io-packet';
import { attempt } from '@shared/problem';
import type { DatagramSocket } from '../../links/network';
import { answer, Refusal, refusalReply } from '../objects';
import { ConnectionManager, type Origin } from './connection-manager';
import { answerDatagram, EncapsulationServer, type Target } from './encapsulation-server';
import type { Firmware } from './firmware';
import { connectionRefusal, Reason } from './open-request';
import type { Wiring } from './wiring';

export interface AdapterOptions {
  wiring: Wiring;
  firmware: Firmware;
  address: string;
  mask: string;
  port: number;
  firstSequence: number;
  identity(): Identity;
  /** Every request but those for the Connection Manager. */
  answer(request: CipRequest): Promise<CipReply>;
}

/** The EtherNet/IP side of a device, for as long as it has one address. */
export interface Adapter {
  port: number;
  connections: ConnectionManager;
  close(): Promise<void>;
}

function counter(): () => number {
  let last = randomInt(2 ** 31);
  return () => ++last;
}

async function reply(
  message: Uint8Array,
  origin: Origin,
  connections: ConnectionManager,
  options: AdapterOptions,
): Promise<CipReply> {
  const decoded = attempt(() => decodeRequest(message));
  if (!decoded.ok) return refusalReply(message[0] ?? 0, new Refusal(Status.PathSegmentError));
  const request = decoded.value;
  if (request.path.classId !== ClassId.ConnectionManager) return options.answer(request);
  if (request.service !== Service.UnconnectedSend) {
    const manage = ({ service, data }: CipRequest): Uint8Array => {
      if (service === Service.ForwardOpen) return connections.forwardOpen(data, origin);
      if (service === Service.ForwardClose) return connections.forwardClose(data);
      throw new Refusal(Status.ServiceNotSupported);
    };
    return answer({ [ClassId.ConnectionManager]: manage }, request);
  }
  try {
    const { message: inner, route } = decodeUnconnectedSend(request.data);
    if (route.length === 0) return await reply(inner, origin, connections, options);
    if (!options.firmware.route) throw connectionRefusal(Reason.NoSuchPort);
    return await options.firmware.route(route, inner);
  } catch (error) {
    return refusalReply(request.service, error);
  }
}

/** A client on this machine receives at 127.0.0.1:2222, so there the device takes another port and says so. */
function bindIo({ wiring, address, port }: AdapterOptions): Promise<DatagramSocket> {
  const at = { address: wiring.bindAddress(address), reuseAddress: true };
  const anyPort = (): Promise<DatagramSocket> => wiring.network.bind({ address: at.address, port: 0 });
  if (port !== ENIP_PORT || address === '127.0.0.1') return anyPort();
  return wiring.network.bind({ ...at, port: IO_PORT }).catch(anyPort);
}

export async function openAdapter(options: AdapterOptions): Promise<Adapter> {
  const { wiring, firmware, address } = options;
  const { network } = wiring;
  const opened: { close(): Promise<void> }[] = [];
  const nextConnectionId = counter();
  const io = firmware.io && {
    ...options,
    profile: firmware.io,
    socket: await bindIo(options),
    nextConnectionId,
  };
  if (io) opened.push(io.socket);
  const connections = new ConnectionManager(firmware, nextConnectionId, io);
  const close = async (): Promise<void> => {
    connections.closeAll();
    await Promise.all(opened.map((socket) => socket.close()));
  };

  let { port } = options;
  const target: Target = {
    connections,
    identityItem: () => ({ claimed: { address, port }, identity: options.identity() }),
    nextSession: counter(),
    route: async (message, origin) => encodeReply(await reply(message, origin, connections, options)),
  };
  try {
    const at = wiring.bindAddress(address);
    const server = await network.listen(
      { address: at, port },
      (s) => void new EncapsulationServer(s, target),
    );
    opened.push(server);
    port = server.local.port;
    const socket = await wiring.listingPort(address, port);
    opened.push(socket);
    socket.onMessage((datagram, from) => {
      const listing = answerDatagram(datagram, target);
      if (listing) socket.send(listing, from);
    });
  } catch (error) {
    await close();
    throw error;
  }
  return { port, connections, close };
}
