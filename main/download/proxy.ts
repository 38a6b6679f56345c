import { Problem } from '../../core/problem.ts';
import { webAddress } from './packages.ts';

export interface Proxy {
  /** Without its user and password, so that it can be shown. */
  url: URL;
  headers: Record<string, string>;
}

function variable(name: string): string {
  return (process.env[name.toLowerCase()] || process.env[name] || '').trim();
}

/** As in curl, "nih.gov" also covers the hosts below it. */
function isExempt({ hostname, port, protocol }: URL): boolean {
  const host = `.${hostname}`;
  const withPort = `${host}:${port || (protocol === 'https:' ? 443 : 80)}`;
  const entries =
    variable('NO_PROXY')
      .toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  return entries.some((entry) => {
    const end = entry.replace(/^\*?\.?/, '.');
    return (
      entry === '*' || hostname === `[${entry}]` || host.endsWith(end) || withPort.endsWith(end)
    );
  });
}

/** The proxy that the environment names for an address. */
export function proxyFor(address: URL): Proxy | null {
  const name = [address.protocol === 'https:' ? 'HTTPS_PROXY' : 'HTTP_PROXY', 'ALL_PROXY'].find(
    variable,
  );
  if (!name || isExempt(address)) return null;
  const given = variable(name);
  const url = webAddress(given.includes('://') ? given : `http://${given}`);
  // An unescaped "/", "?" or "#" in a password would make the user's name pass for the host.
  if (!url || `${url.pathname}${url.search}${url.hash}`.includes('@')) {
    throw new Problem(
      `${name} is not the address of an http or https proxy.`,
      'Write it as http://HOST:PORT or http://USER:PASSWORD@HOST:PORT, with signs in the password percent-encoded.',
    );
  }
  const login = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`));
  return {
    url: new URL(url.origin),
    headers: login.length > 1 ? { 'Proxy-Authorization': `Basic ${login.toString('base64')}` } : {},
  };
}

/** "example.org", or "example.org through the proxy gate:3128". */
export function routeTo(address: URL): string {
  const proxy = proxyFor(address);
  return proxy ? `${address.host} through the proxy ${proxy.url.host}` : address.host;
}
