import { ByteWriter } from '@shared/bytes';
import { Status } from '@shared/cip/codes';
import { attributeObject, classAttributes, constant, Refusal, requireSize, type CipObject } from './objects';

const EDS_INSTANCE = 0xc8;
const INITIATE_UPLOAD = 0x4b;
const UPLOAD_TRANSFER = 0x4f;
const PacketType = { first: 0, middle: 1, last: 2, firstAndLast: 4 } as const;

function packetType(first: boolean, last: boolean): number {
  if (last) return first ? PacketType.firstAndLast : PacketType.last;
  return first ? PacketType.first : PacketType.middle;
}

/** A File object (class 0x37) that holds the device's EDS. */
export function fileObject(file: Uint8Array): CipObject {
  const checksum = -file.reduce((sum, byte) => sum + byte, 0) & 0xffff;
  let upload: { transferSize: number; sent: number } | undefined;

  const initiate: CipObject = ({ data }) => {
    const [transferSize] = requireSize(data, 1);
    if (!transferSize) throw new Refusal(Status.InvalidParameter);
    upload = { transferSize, sent: 0 };
    return new ByteWriter().u32(file.length).u8(transferSize).finish();
  };

  const transfer: CipObject = ({ data }) => {
    if (!upload) throw new Refusal(Status.ObjectStateConflict);
    const number = upload.sent % 0x100;
    if (requireSize(data, 1)[0] !== number) throw new Refusal(Status.InvalidParameter);
    const start = upload.sent++ * upload.transferSize;
    const end = start + upload.transferSize;
    const last = end >= file.length;
    const reply = new ByteWriter()
      .u8(number)
      .u8(packetType(start === 0, last))
      .bytes(file.subarray(start, end));
    if (last) upload = undefined;
    return (last ? reply.u16(checksum) : reply).finish();
  };

  return attributeObject(
    {
      0: classAttributes(1),
      [EDS_INSTANCE]: { 6: constant('UDINT', file.length), 7: constant('UINT', checksum) },
    },
    { [INITIATE_UPLOAD]: initiate, [UPLOAD_TRANSFER]: transfer },
  );
}
