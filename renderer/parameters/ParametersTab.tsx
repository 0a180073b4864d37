import { FileQuestion, Hourglass, RefreshCw } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactNode } from 'react';
import type { DeviceView } from '@shared/contract/devices';
import { readDrafts } from '@shared/encoders/drafts';
import { familyOf } from '@shared/encoders/families';
import type { Values } from '@shared/encoders/model';
import { call } from '../bridge';
import { Button, Checkbox, EmptyState, ProblemNotice, Progress, report } from '../components';
import { EdsChooser } from '../library/EdsChooser';
import { reviewIntent } from '../review/store';
import { ParameterEditor } from './ParameterEditor';
import { setDrafts, upload, useDetails, watchKeys } from './store';

function UploadControl({ device }: { device: DeviceView }): ReactNode {
  const progress = useDetails((state) => state.progress);
  if (progress === undefined) {
    return (
      <Button icon={RefreshCw} disabled={device.state !== 'online'} onClick={() => void upload()}>
        Read again
      </Button>
    );
  }
  return (
    <div className="row upload-progress">
      <Progress label="Reading parameters" value={progress} />
      <Button onClick={() => void call('devices.cancelRead', { deviceId: device.id }).catch(report)}>
        Stop reading
      </Button>
    </div>
  );
}

/** Reviews and writes. An edit stays pending unless the device was seen to hold it. */
async function write(deviceId: string, values: Values, save: boolean): Promise<void> {
  const result = await reviewIntent(deviceId, { kind: 'edit', values, save });
  if (!result || useDetails.getState().deviceId !== deviceId) return;
  const open = result.steps.flatMap(({ step, outcome }) =>
    step.kind === 'service' || outcome === 'done' || outcome === 'sent' ? [] : [step.key],
  );
  setDrafts(
    Object.fromEntries(Object.entries(useDetails.getState().drafts).filter(([key]) => open.includes(key))),
  );
}

function WriteBar({
  device,
  edits,
  errors,
}: {
  device: DeviceView;
  edits: Values;
  errors: number;
}): ReactNode {
  const [save, setSave] = useState(true);
  const typed = useDetails(({ drafts }) => Object.keys(drafts).length > 0);
  const count = Object.keys(edits).length;
  const canSave = familyOf(device)?.save !== undefined;
  const offline = device.state !== 'online';
  return (
    <div className="toolbar bottom">
      <span className="grow" role="status">
        {errors > 0 ? (
          <span className="bad">{errors === 1 ? '1 value is' : `${errors} values are`} not valid.</span>
        ) : count > 0 ? (
          <strong>{count} pending</strong>
        ) : (
          <span className="muted">Nothing is written until you have reviewed it.</span>
        )}
      </span>
      {canSave && device.unsaved && count === 0 && (
        <Button disabled={offline} onClick={() => void reviewIntent(device.id, { kind: 'save' })}>
          Save…
        </Button>
      )}
      {canSave && (
        <Checkbox checked={save} onChange={setSave}>
          Save after writing
        </Checkbox>
      )}
      <Button disabled={!typed} onClick={() => setDrafts({})}>
        Revert all
      </Button>
      <Button
        variant="primary"
        disabled={offline || count === 0 || errors > 0}
        onClick={() => void write(device.id, edits, canSave && save)}
      >
        Review and write…
      </Button>
    </div>
  );
}

export function ParametersTab({ device }: { device: DeviceView }): ReactNode {
  const { model, revision, values, problems, drafts, uploaded, progress, uploadProblem } = useDetails();
  const online = device.state === 'online';
  const due = online && revision > 0 && !uploaded && progress === undefined;
  useEffect(() => {
    if (due) void upload();
  }, [due]);
  useEffect(() => () => watchKeys([]), []);
  const { edits, findings } = useMemo(() => readDrafts(model, values, drafts), [model, values, drafts]);

  if (revision === 0) {
    return (
      <EmptyState
        icon={Hourglass}
        title={device.state === 'offline' ? 'The device has not answered yet' : 'Reading the device…'}
      >
        Its parameters show as soon as it has said what it is.
      </EmptyState>
    );
  }
  if (model.parameters.length === 0) {
    return (
      <EmptyState
        icon={FileQuestion}
        title={device.eds ? 'Its EDS lists no parameters' : 'No EDS describes this device'}
        actions={<EdsChooser device={device} />}
      >
        With the vendor&apos;s EDS you can edit its parameters here. The Messages tab reaches any attribute
        without one.
      </EmptyState>
    );
  }
  return (
    <>
      <ProblemNotice problem={uploadProblem} />
      <ParameterEditor
        {...{ model, values, problems, drafts, findings }}
        heading="Device"
        stale={!online}
        tools={
          <>
            <EdsChooser device={device} />
            <UploadControl device={device} />
          </>
        }
        onDrafts={setDrafts}
        onMonitored={watchKeys}
      />
      <WriteBar
        device={device}
        edits={edits}
        errors={findings.filter(({ level }) => level === 'error').length}
      />
    </>
  );
}
