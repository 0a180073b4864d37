// Devices that answer every read with the same position, and do nothing else.
import { spawn } from 'node:child_process';
import { readSync, writeSync } from 'node:fs';
import net from 'node:net';
import { fromHex } from '@shared/bytes';
import { Command, ENIP_PORT, HEADER_SIZE } from '@shared/enip/encapsulation';

// st-ethernet-ip knows no other port.
export const RESPONDER = { address: '127.0.0.1', port: ENIP_PORT };
export const POSITION = 0x12345678;

const reply = Buffer.from(
  fromHex(`6f001800 ${'00'.repeat(20)} 000000000000 0200 00000000 b2000800 8e000000 78563412`),
);

/** A keep-alive may come joined to a request. */
function answer(frames: Buffer, size: number, write: (bytes: Buffer) => void): void {
  for (let at = 0; at < size; at += HEADER_SIZE + frames.readUInt16LE(at + 2)) {
    if (frames[at] === Command.RegisterSession) write(frames.subarray(at, size).fill(1, 4, 5));
    if (frames[at] !== Command.SendRRData) continue;
    for (let i = 4; i < HEADER_SIZE; i++) reply[i] = frames[at + i] ?? 0;
    write(reply);
  }
}

/** Serves the connection on standard input and output with one blocking read and one write for a request. */
export function answerBlocking(): void {
  const frames = Buffer.alloc(512);
  const write = (bytes: Buffer): void => void writeSync(1, bytes);
  for (let size = readSync(0, frames); size > 0; size = readSync(0, frames)) answer(frames, size, write);
}

const RESPONDERS = {
  /** Each connection goes to a process that runs `answerBlocking`. */
  minimal: (socket: net.Socket): void => {
    spawn(process.execPath, [process.argv[1] ?? '', 'answer'], { stdio: [socket, socket, 'inherit'] });
    socket.destroy();
  },
  stream: (socket: net.Socket): void => {
    const write = (bytes: Buffer): void => void socket.write(bytes);
    socket.on('error', () => undefined);
    socket.on('data', (frames) => answer(frames, frames.length, write)).resume();
  },
};

export type ResponderName = keyof typeof RESPONDERS;

/** Prints a line once it listens, and ends with its standard input. */
export function respond(name: ResponderName): void {
  const server = net.createServer({ noDelay: true, pauseOnConnect: true }, RESPONDERS[name]);
  server.listen(RESPONDER.port, RESPONDER.address, () => console.log('ready'));
  process.stdin.once('end', () => process.exit()).resume();
}
