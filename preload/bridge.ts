import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CALL_CHANNEL, EVENT_CHANNEL } from '../core/api/channels.ts';
import type { ApiEvent, Transport } from '../core/api/contract.ts';

const transport: Transport = {
  send: (method, request) => ipcRenderer.invoke(CALL_CHANNEL, method, request),
  listen(listener) {
    ipcRenderer.on(EVENT_CHANNEL, (_, event: ApiEvent) => listener(event));
  },
  pathOf: (file) => webUtils.getPathForFile(file as Parameters<typeof webUtils.getPathForFile>[0]),
};

contextBridge.exposeInMainWorld('earbar', transport);
