import { contextBridge, ipcRenderer } from 'electron';
import type { ApiEvent, Bridge } from '@shared/api';
import { BRIDGE_KEY, EVENT_CHANNEL, REQUEST_CHANNEL } from '@shared/shell/transport';

// The page gets these two functions, and neither `ipcRenderer` nor the IPC event, which leads back to it.
const bridge: Bridge = {
  request: (name, input) => ipcRenderer.invoke(REQUEST_CHANNEL, name, input),
  onEvent: (listener) => {
    const forward = (_ipcEvent: unknown, event: ApiEvent): void => listener(event);
    ipcRenderer.on(EVENT_CHANNEL, forward);
    return () => void ipcRenderer.removeListener(EVENT_CHANNEL, forward);
  },
};

contextBridge.exposeInMainWorld(BRIDGE_KEY, bridge);
