import { describe, expect, it } from 'vitest';
import { capture, MALFORMED } from './testing/capture';
import { twoMachines, type Machine } from './testing/machine';
import { needs } from './testing/peers';

const ENCODER = '10.9.0.2';
/** Where the shaft of `simulate` stands: 738.788 turns of 8192 steps. */
const POSITION = 6_052_151;
const MANUAL_PATH = '2004246a2c692c01800600010010000000200000041f';

async function withEncoder(family: string) {
  const { pc, field } = await twoMachines(`${ENCODER}/24`);
  await field.simulate(family, '--listen', ENCODER);
  return pc;
}

async function succeeds(program: ReturnType<Machine['start']>) {
  const { status, stdout, stderr } = await program.ended;
  expect(status, stderr).toBe(0);
  return stdout;
}

const script = (pc: Machine, code: string) =>
  succeeds(pc.start(process.execPath, '--input-type=module', '-e', code));

describe('tshark', () => {
  needs('namespaces', 'tshark', 'dumpcap');

  it('decodes a scan, a write and a preset as we meant them', async () => {
    const pc = await withEncoder('ocd');
    const stop = await capture(pc, 'e0', '10.9.0.1');
    const found = JSON.parse(await succeeds(pc.cli('scan', '--adapter', '10.9.0.1', '--json')));
    await succeeds(pc.cli('set', ENCODER, 'steps-per-turn=2048', 'total-range=8388608', '--save', '--yes'));
    await succeeds(pc.cli('preset', ENCODER, '500', '--yes'));
    await succeeds(pc.cli('get', ENCODER));
    const frames = await stop();

    expect(found).toMatchObject([{ address: ENCODER, vendorId: 354, productCode: 3085 }]);
    expect(await frames(MALFORMED)).toEqual([]);
    const [identity] = await frames('enip.lir.name', 'enip.lir.vendor', 'enip.lir.prodcode', 'enip.lir.name');
    expect(identity).toEqual(['0x0162', '3085', 'OCD-ENCODER (simulated)']);
    const changes = await frames(
      'cip.service == 0x10 || cip.service == 0x16',
      'cip.service',
      'cip.class',
      'cip.attribute',
      'cip.data',
    );
    expect(changes.filter(([, , attribute]) => attribute !== '17')).toEqual([
      ['0x10', '0x23', '16', '00080000'],
      ['0x16', '0x23', '', ''],
      ['0x10', '0x23', '19', 'f4010000'],
      ['0x16', '0x23', '', ''],
    ]);
  });

  it("decodes the AI25's TCP/IP, Ethernet Link and ring objects", async () => {
    const pc = await withEncoder('ai25');
    const stop = await capture(pc, 'e0', '10.9.0.1');
    const attributes = {
      0xf5: [1, 2, 3, 4, 5, 6, 10, 11],
      0xf6: [1, 2, 3, 4, 5, 6, 7, 8, 10],
      0x47: [1, 2, 10, 12],
    };
    for (const [classId, ids] of Object.entries(attributes)) {
      for (const id of ids) {
        await succeeds(
          pc.cli(
            'request',
            ENCODER,
            '--service=14',
            `--class=${classId}`,
            '--instance=1',
            `--attribute=${id}`,
          ),
        );
      }
    }
    const frames = await stop();

    expect(await frames(MALFORMED)).toEqual([]);
    const only = (...fields: string[]) => frames(fields[0], ...fields);
    expect(await only('cip.tcpip.ip_addr', 'cip.tcpip.subnet_mask')).toEqual([[ENCODER, '255.255.255.0']]);
    expect(await only('cip.elink.interface_speed')).toEqual([['100']]);
    expect(await only('cip.elink.interface_label')).toEqual([['Port 1']]);
  });

  it("sees the manual's connection path open, and input follow", async () => {
    const pc = await withEncoder('ocd');
    const stop = await capture(pc, 'e0', '10.9.0.1');
    // Ticks, connection ids, triad, multiplier; O->T and T->O at 10 ms with 2 and 6 bytes; class 1; 11 words.
    const open =
      '0a02 00000000 01000000 0100ffff01000000 03000000 10270000 0248 10270000 0648 01 0b'.replaceAll(
        ' ',
        '',
      );
    await succeeds(
      pc.cli(
        'request',
        ENCODER,
        '--service=0x54',
        '--class=6',
        '--instance=1',
        `--data=${open}${MANUAL_PATH}`,
      ),
    );
    const values = JSON.parse(
      await succeeds(pc.cli('get', ENCODER, 'steps-per-turn', 'total-range', '--json')),
    );
    const frames = await stop();

    expect(values).toEqual({ 'steps-per-turn': 4096, 'total-range': 8192 });
    expect(await frames(`(${MALFORMED}) && !icmp`)).toEqual([]);
    const [request] = await frames('cip.service == 0x54', 'tcp.payload', 'cip.connpoint');
    expect(request).toEqual([expect.stringMatching(`${MANUAL_PATH}$`), '0x69,0x01']);
    // 738.788 turns at 4096 steps are 3227 past a multiple of 8192.
    expect((await frames('cipio && !icmp', 'enip.cpf.sai.seq', 'cipio.data')).slice(0, 2)).toEqual([
      ['1', '9b0c0000'],
      ['2', '9b0c0000'],
    ]);
  });
});

describe('nmap', () => {
  needs('namespaces', 'nmap');

  it("reads the simulator's identity", async () => {
    const pc = await withEncoder('ocd');
    const report = await succeeds(
      pc.start('nmap', '-n', '-Pn', '-sT', '-p44818', '--script', 'enip-info', ENCODER),
    );
    for (const line of [
      /vendor: .*\(354\)/,
      /productName: OCD-ENCODER \(simulated\)/,
      /productCode: 3085/,
      /revision: 1\.7/,
      /deviceIp: 10\.9\.0\.2/,
    ]) {
      expect(report).toMatch(line);
    }
  });
});

describe('st-ethernet-ip', () => {
  needs('namespaces');

  it('reads and presets the simulator, and our client agrees', async () => {
    const pc = await withEncoder('ocd');
    const before = await script(
      pc,
      `import { Controller } from 'st-ethernet-ip';
       const encoder = new Controller(false);
       await encoder.connect('${ENCODER}', Buffer.alloc(0), false);
       console.log(String((await encoder.getAttributeSingle(0x23, 1, 0x0a)).readInt32LE()));
       await encoder.setAttributeSingle(0x23, 1, 0x13, Buffer.from([0xf4, 1, 0, 0]));
       process.exit();`,
    );
    expect(Number(before)).toBe(POSITION);
    expect(JSON.parse(await succeeds(pc.cli('get', ENCODER, 'position', '--json')))).toEqual({
      position: 500,
    });
  });

  it('owns the simulator over class 1', async () => {
    const pc = await withEncoder('ocd');
    const input = await script(
      pc,
      `import { IO } from 'st-ethernet-ip';
       const assemblies = {
         configInstance: { assembly: 0x6a, size: 0 },
         outputInstance: { assembly: 0x69, size: 0 },
         inputInstance: { assembly: 3, size: 8 },
       };
       const connection = new IO.Scanner().addConnection(assemblies, 20, '${ENCODER}');
       connection.on('connected', () => setTimeout(() => {
         console.log(JSON.stringify([connection.inputData.readInt32LE(0), connection.inputData.length]));
         process.exit();
       }, 100));`,
    );
    expect(JSON.parse(input)).toEqual([POSITION, 8]);
  });
});
