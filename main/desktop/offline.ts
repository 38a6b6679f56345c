import { app } from 'electron';

const SWITCHES = ['disable-background-networking', 'disable-component-update', 'no-proxy-server'];

/** Call it before the app is ready. Only the development server, if there is one, stays in reach. */
export function stayOffline(): void {
  const { ELECTRON_RENDERER_URL: developmentUrl } = process.env;
  const own = developmentUrl ? new URL(developmentUrl) : null;
  for (const name of SWITCHES) app.commandLine.appendSwitch(name);
  // What Chromium asks for by itself passes no session's filter, but needs a name resolved.
  const rules = ['MAP * ~NOTFOUND', ...(own ? [`EXCLUDE ${own.hostname}`] : [])];
  app.commandLine.appendSwitch('host-resolver-rules', rules.join(', '));
  app.on('session-created', (session) => {
    // A session fetches dictionaries even if no window checks spelling.
    session.setSpellCheckerEnabled(false);
    session.setSpellCheckerLanguages([]);
    const urls = ['http', 'https', 'ws', 'wss'].map((scheme) => `${scheme}://*/*`);
    session.webRequest.onBeforeRequest({ urls }, ({ url }, answer) =>
      answer({ cancel: new URL(url).host !== own?.host }),
    );
  });
}
