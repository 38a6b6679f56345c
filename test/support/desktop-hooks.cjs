// Loaded into Electron's main process ahead of the app. Playwright's own way in needs Node 22.
const { readFileSync } = require('node:fs');
const { app, dialog } = require('electron');

const answer = () => readFileSync(process.env.EARBAR_DIALOG_ANSWER, 'utf8');
dialog.showSaveDialog = async () => ({ canceled: false, filePath: answer() });
dialog.showOpenDialog = async () => ({ canceled: false, filePaths: [answer()] });
app.on('browser-window-created', (_, window) =>
  setImmediate(() => window.setContentSize(1280, 720)),
);
