import net from 'node:net';
import { onTestFinished } from 'vitest';

/** A reply frame for a request frame, built without the product's codecs. */
export function replyTo(request: Buffer, cipHex: string, status = 0) {
  const cip = Buffer.from(cipHex, 'hex');
  const frame = Buffer.concat([
    request.subarray(0, 24),
    Buffer.from('000000000000020000000000b2000000', 'hex'),
    cip,
  ]);
  frame.writeUInt16LE(frame.length - 24, 2);
  frame.writeUInt32LE(status, 8);
  frame.writeUInt16LE(cip.length, 38);
  return frame;
}

export const cipOf = (request: Buffer) => request.subarray(40).toString('hex');

/** A device on loopback that registers sessions, and leaves each SendRRData to `script`. */
export async function scriptedDevice(script: (request: Buffer, socket: net.Socket) => void) {
  const frames: Buffer[] = [];
  const sockets: net.Socket[] = [];
  const server = net.createServer((socket) => {
    sockets.push(socket.setNoDelay(true).on('error', () => undefined));
    // One chunk is taken for one frame, so a request that was written in pieces fails the test.
    socket.on('data', (frame: Buffer) => {
      frames.push(frame);
      if (frame[0] === 0x6f) script(frame, socket);
      if (frame[0] === 0x65)
        socket.write(
          Buffer.concat([frame.subarray(0, 4), Buffer.of(sockets.length, 0, 0, 0), frame.subarray(8)]),
        );
    });
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    sockets.forEach((socket) => socket.destroy());
    server.close();
  });
  return {
    target: { address: '127.0.0.1', port: server.address().port },
    frames,
    sockets,
    requests: () => frames.filter((frame) => frame[0] === 0x6f).map(cipOf),
  };
}
