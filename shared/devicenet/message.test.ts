import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromHex, toHex } from '../bytes';
import { attempt } from '../problem';
import {
  allocateRequest,
  decodeOpenReply,
  encodeClose,
  encodeOpen,
  packetRateRequest,
  releaseRequest,
} from './connections';
import {
  BODY_FORMATS,
  decodeReplyBody,
  decodeRequestBody,
  encodeReplyBody,
  encodeRequestBody,
} from './message';

describe('request bodies', () => {
  const request = {
    service: 0x10,
    path: { classId: 0x66, instance: 1, attribute: 0x93 },
    data: fromHex('0008'),
  };

  it.each([
    ['8/8', '10 66 01 93 00 08'],
    ['8/16', '10 66 01 00 93 00 08'],
    ['16/16', '10 66 00 01 00 93 00 08'],
    ['16/8', '10 66 00 01 93 00 08'],
    ['path', '10 06 20 66 24 01 30 93 00 08'],
  ] as const)('in the format %s', (format, hex) => {
    expect(toHex(encodeRequestBody(request, format), ' ')).toBe(hex);
    expect(decodeRequestBody(fromHex(hex), format)).toEqual(request);
  });

  it('pack a wide path without pad bytes', () => {
    const wide = {
      service: 0x0e,
      path: { classId: 0x300, instance: 1, attribute: 0x101 },
      data: fromHex(''),
    };
    expect(toHex(encodeRequestBody(wide, 'path'), ' ')).toBe('0e 08 21 00 03 24 01 31 01 01');
  });

  it.each([{ classId: 0x166 }, { instance: 0x101 }, { attribute: 0x193 }])(
    'never cut %j down to another object',
    (wide) => {
      expect(() => encodeRequestBody({ ...request, path: { ...request.path, ...wide } }, '8/8')).toThrow(
        'cannot be asked for',
      );
    },
  );

  it("are those of the manual's section 4", () => {
    const requests = [
      allocateRequest(3, 0x0a),
      packetRateRequest(1, 0),
      packetRateRequest(2, 0),
      releaseRequest(3),
    ];
    expect(requests.map((one) => toHex(encodeRequestBody(one, '8/8'), ' '))).toEqual([
      '4b 03 01 03 0a',
      '10 05 01 09 00 00',
      '10 05 02 09 00 00',
      '4c 03 01 03',
    ]);
  });
});

describe('reply bodies', () => {
  it.each([
    ['8e0020', { status: 0, extendedStatus: [], data: fromHex('0020') }],
    ['9414ff', { status: 0x14, extendedStatus: [], data: fromHex('') }],
    ['940c01', { status: 0x0c, extendedStatus: [1], data: fromHex('') }],
  ])('%s', (hex, fields) => {
    expect(decodeReplyBody(fromHex(hex), 0x0e)).toEqual({ service: 0x0e, ...fields });
    expect(toHex(encodeReplyBody({ service: 0x0e, ...fields }))).toBe(hex);
  });

  it.each(['90', '0e660196', '94', '9400ff', ''])('take %j for no reply to a read', (hex) => {
    expect(decodeReplyBody(fromHex(hex), 0x0e)).toBeUndefined();
  });
});

it('opens and closes a connection at a UCMM', () => {
  expect(toHex(encodeOpen('16/16', 3, 4))).toBe('4b0234');
  expect(toHex(encodeOpen('8/8', 1, 10))).toBe('4b000a');
  expect(decodeOpenReply(fromHex('03120500'))).toEqual({
    format: '16/8',
    clientMessageId: 1,
    serverMessageId: 2,
    instance: 5,
  });
  expect(toHex(encodeClose(5))).toBe('4c0500');
});

it('fuzz: any body gives a value or a Failure', () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.constantFrom(...BODY_FORMATS), (body, format) => {
      const decoders = [
        () => decodeRequestBody(body, format),
        () => decodeReplyBody(body, 0x0e),
        () => decodeOpenReply(body),
      ];
      for (const result of decoders.map(attempt<unknown>))
        expect(result.ok || result.problem.code).toBeOneOf([true, 'malformed']);
    }),
  );
});
