import type { Command } from 'commander';
import { fromHex, NO_BYTES, toHex } from '@shared/bytes';
import { refusalProblem, statusText } from '@shared/cip/status';
import { statusCodes } from '@shared/problem';
import { wholeNumber } from '../arguments';
import { fail, print, table } from '../output';
import { ourMacIdOption, withWorkbench } from '../session';

interface RequestOptions {
  service: number;
  class: number;
  instance: number;
  attribute?: number;
  data?: Uint8Array;
  ourMacId?: number;
}

export function registerRequest(program: Command): void {
  program
    .command('request')
    .description('send one raw CIP message, without asking')
    .argument('<device>')
    .requiredOption('--service <n>', 'the service code', wholeNumber('A service', 0, 0x7f))
    .requiredOption('--class <n>', 'the class', wholeNumber('A class', 0, 0xffff))
    .requiredOption('--instance <n>', 'the instance', wholeNumber('An instance', 0, 0xffffffff))
    .option('--attribute <n>', 'the attribute', wholeNumber('An attribute', 0, 0xffff))
    .option('--data <hex>', 'the request data', fromHex)
    .addOption(ourMacIdOption())
    .action((address: string, options: RequestOptions, command: Command) =>
      withWorkbench(async ({ call }) => {
        const { service, class: classId, instance, attribute, data = NO_BYTES, ourMacId } = options;
        const reply = await call('writes.raw', {
          address,
          ourMacId,
          service,
          path: { classId, instance, attribute },
          data,
        });
        const { status, extendedStatus } = reply;
        print(command, { status, extendedStatus, data: toHex(reply.data) }, () =>
          table([
            ['status', `${statusText(status, extendedStatus).name} (${statusCodes(reply)})`],
            ['data', toHex(reply.data)],
          ]),
        );
        if (status !== 0) fail(refusalProblem(reply));
      }),
    );
}
