import type { Command } from 'commander';
import { parseInteger } from '@shared/numbers';
import { parseAssignments, splitAssignments } from '../arguments';
import { reviewAndRun, withReviewOptions } from '../review';
import { connect, withDeviceOptions, withWorkbench, type DeviceOptions } from '../session';

export function registerSet(program: Command): void {
  withReviewOptions(withDeviceOptions(program.command('set')))
    .description('write parameters, and read them back')
    .argument('<device>')
    .argument('<KEY=VALUE...>')
    .option('--save', 'save, so that the values survive power-off')
    .action(
      (
        address: string,
        assignments: string[],
        options: DeviceOptions & { save?: boolean },
        command: Command,
      ) => {
        const pairs = splitAssignments(assignments);
        return withWorkbench(async (workbench) => {
          const { view, model } = await connect(workbench, address, options);
          const intent = {
            kind: 'edit',
            values: parseAssignments(model, pairs),
            save: options.save === true,
          } as const;
          await reviewAndRun(
            command,
            workbench,
            model,
            await workbench.call('writes.plan', { deviceId: view.id, intent }),
          );
        });
      },
    );
}

export function registerPreset(program: Command): void {
  withReviewOptions(withDeviceOptions(program.command('preset')))
    .description('set the position, and save it')
    .argument('<device>')
    .argument('<value>', 'the position in steps', parseInteger)
    .action((address: string, value: bigint, options: DeviceOptions, command: Command) =>
      withWorkbench(async (workbench) => {
        const { view, model } = await connect(workbench, address, options);
        const offer = await workbench.call('writes.plan', {
          deviceId: view.id,
          intent: { kind: 'preset', value },
        });
        await reviewAndRun(command, workbench, model, offer);
      }),
    );
}
