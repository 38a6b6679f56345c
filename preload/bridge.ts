import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CALL_CHANNEL, EVENT_CHANNEL } from '../core/api/channels.ts';
import type { ApiEvent, Transport } from '../core/api/contract.ts';

const transport: Transport = {
  send: (method, request) => ipcRenderer.invoke(CALL_CHANNEL, method, request),
  listen(listener) {
    ipcRenderer.on(EVENT_CHANNEL, (_, event: ApiEvent) => listener(event));
  },
  // Where a file has no path to give, the page sends its content instead.
  pathOf: (file) => webUtils?.getPathForFile(file as File) ?? '',
};

contextBridge.exposeInMainWorld('earbar', transport);
