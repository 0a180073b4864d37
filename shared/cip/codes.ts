export const Service = {
  GetAttributesAll: 0x01,
  SetAttributesAll: 0x02,
  GetAttributeList: 0x03,
  SetAttributeList: 0x04,
  Reset: 0x05,
  MultipleService: 0x0a,
  ApplyAttributes: 0x0d,
  GetAttributeSingle: 0x0e,
  SetAttributeSingle: 0x10,
  Restore: 0x15,
  Save: 0x16,
  ForwardClose: 0x4e,
  UnconnectedSend: 0x52,
  ForwardOpen: 0x54,
} as const;

export const ClassId = {
  Identity: 0x01,
  MessageRouter: 0x02,
  DeviceNet: 0x03,
  Assembly: 0x04,
  Connection: 0x05,
  ConnectionManager: 0x06,
  Parameter: 0x0f,
  PositionSensor: 0x23,
  File: 0x37,
  DeviceLevelRing: 0x47,
  TcpIp: 0xf5,
  EthernetLink: 0xf6,
} as const;

/** General status codes. `status.ts` has their texts. */
export const Status = {
  Success: 0x00,
  ConnectionFailure: 0x01,
  ResourceUnavailable: 0x02,
  InvalidParameterValue: 0x03,
  PathSegmentError: 0x04,
  PathDestinationUnknown: 0x05,
  ServiceNotSupported: 0x08,
  InvalidAttributeValue: 0x09,
  AlreadyInState: 0x0b,
  ObjectStateConflict: 0x0c,
  AttributeNotSettable: 0x0e,
  DeviceStateConflict: 0x10,
  ReplyTooLarge: 0x11,
  NotEnoughData: 0x13,
  AttributeNotSupported: 0x14,
  TooMuchData: 0x15,
  ObjectDoesNotExist: 0x16,
  StoreFailure: 0x19,
  EmbeddedServiceError: 0x1e,
  InvalidParameter: 0x20,
} as const;

const GET_MEMBER = 0x18;
const READS: readonly number[] = [
  Service.GetAttributesAll,
  Service.GetAttributeList,
  Service.GetAttributeSingle,
  GET_MEMBER,
];

/** Whether a service certainly changes nothing. */
export function onlyReads(service: number): boolean {
  return READS.includes(service);
}
