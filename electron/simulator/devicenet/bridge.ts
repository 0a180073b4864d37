import { ClassId, Status } from '@shared/cip/codes';
import { SIMULATED_MARK } from '@shared/cip/identity';
import { decodeRequest, type CipReply } from '@shared/cip/message';
import { decodeSegments } from '@shared/cip/path';
import { DeviceNetAttribute } from '@shared/devicenet/connections';
import { MAX_MAC_ID } from '@shared/devicenet/identifier';
import { sleep } from '@shared/timing';
import type { Firmware, Product } from '../adapter/firmware';
import { health, identityObject } from '../adapter/identity-object';
import { connectionRefusal, Reason } from '../adapter/open-request';
import { startDevice, type DeviceOptions, type SimulatedDevice } from '../device';
import { answer, attributeObject, constant, Refusal, type CipObjects } from '../objects';
import type { SimulatedNode } from './node';

const BACKPLANE = 1;
const DEVICENET_PORT = 2;
const SCANNER_MAC_ID = 0;
/** A real bridge waits out the request's timeout for a node that is not there. */
const SILENCE_MS = 400;
const TARGET_SILENT = 0x0204;
const NO_SUCH_LINK = 0x0312;

const COMMUNICATIONS_ADAPTER = { vendorId: 1, deviceType: 0x0c, majorRevision: 1, minorRevision: 1 };
const ETHERNET_MODULE: Product = {
  ...COMMUNICATIONS_ADAPTER,
  productCode: 0,
  productName: 'DeviceNet bridge',
};

function scannerObjects(): CipObjects {
  const identity = {
    ...COMMUNICATIONS_ADAPTER,
    ...health('none'),
    productCode: 0,
    productName: `DeviceNet scanner${SIMULATED_MARK}`,
    serial: 0x00d0_0001,
  };
  const refuseReset = (): never => {
    throw new Refusal(Status.DeviceStateConflict);
  };
  const deviceNet = {
    [DeviceNetAttribute.MacId]: constant('USINT', SCANNER_MAC_ID),
    [DeviceNetAttribute.BaudRate]: constant('USINT', 0),
  };
  return {
    [ClassId.Identity]: identityObject(() => identity, refuseReset),
    [ClassId.DeviceNet]: attributeObject({ 1: deviceNet }),
  };
}

/** A PLC's rack: an EtherNet/IP module, and in `slot` a scanner like the 1756-DNB with `nodes` behind it. */
export function startBridge(
  options: DeviceOptions,
  slot: number,
  nodes: () => SimulatedNode[],
): Promise<SimulatedDevice> {
  const scanner = scannerObjects();
  const route = async (path: Uint8Array, message: Uint8Array): Promise<CipReply> => {
    const [module, node, ...beyond] = decodeSegments(path);
    if (module?.kind !== 'port' || module.port !== BACKPLANE) throw connectionRefusal(Reason.NoSuchPort);
    if (module.link !== slot) throw connectionRefusal(NO_SUCH_LINK);
    if (!node) return answer(scanner, decodeRequest(message));
    if (node.kind !== 'port' || node.port !== DEVICENET_PORT || beyond.length > 0) {
      throw connectionRefusal(Reason.NoSuchPort);
    }
    if (typeof node.link !== 'number' || node.link > MAX_MAC_ID) throw connectionRefusal(NO_SUCH_LINK);
    if (node.link === SCANNER_MAC_ID) return answer(scanner, decodeRequest(message));
    const target = nodes().find(({ macId, online }) => macId === node.link && online);
    if (target) return target.answer(decodeRequest(message));
    await sleep(SILENCE_MS);
    throw connectionRefusal(TARGET_SILENT);
  };
  const firmware: Firmware = { product: () => ETHERNET_MODULE, objects: {}, route };
  return startDevice(options, firmware);
}
