/** Electron IPC channels. This file imports nothing, which keeps the preload script small. */
export const CALL_CHANNEL = 'earbar:call';
export const EVENT_CHANNEL = 'earbar:event';
