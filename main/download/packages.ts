import { Problem } from '../../core/problem.ts';

const AFNI = 'https://afni.nimh.nih.gov/pub/dist/atlases/macaque/nmt/';

/** The sums are those that BrainGlobe pins for the same addresses. */
export const PACKAGES = [
  {
    id: 'nmt-v2.1',
    title: 'NMT v2.1',
    file: 'NMT_v2.1_sym.tgz',
    sha256: '35c8770f050403a8e77416521116131fddeead82c732f929fd70e1b0f0ddb51c',
  },
  {
    id: 'nmt-v2.0',
    title: 'NMT v2.0',
    file: 'NMT_v2.0_sym.tgz',
    sha256: '9c455431ec1e8257fef4127c137e49f710aa43ef8a87f1bf73701b83d5ef7e6d',
  },
];

/** A file to fetch, and the sum that it must have. */
export interface Source {
  file: string;
  url: URL;
  sha256: string;
}

export interface Overrides {
  mirror?: string;
  sha256?: string;
}

/** Null unless it is a web address. A failure never repeats one, as it may hold a password. */
export function webAddress(text: string, base?: URL): URL | null {
  try {
    const url = new URL(text, base);
    decodeURIComponent(`${url.username}:${url.password}`);
    return ['http:', 'https:'].includes(url.protocol) ? url : null;
  } catch {
    return null;
  }
}

/** "nmt-v2.0", "NMT v2.0" and "NMT_v2.0_sym" are one package. */
export function packageNamed(name: string): (typeof PACKAGES)[number] {
  const plain = (text: string): string => text.toLowerCase().replace(/[\sv_-]|sym(\.tgz)?$/g, '');
  const found = PACKAGES.find(({ id }) => plain(id) === plain(name));
  if (found) return found;
  throw new Problem(
    `${name}: Earbar downloads only ${PACKAGES.map(({ id }) => id).join(' and ')}.`,
    'Fetch any other yourself, and add its folder or archive to the library.',
  );
}

/** A mirror changes where the bytes come from, and never which bytes are accepted. */
export function sourceOf(name: string, overrides: Overrides = {}): Source {
  const { EARBAR_DOWNLOAD_MIRROR, EARBAR_DOWNLOAD_SHA256 } = process.env;
  const { file, sha256: pinned } = packageNamed(name);
  const url = webAddress(overrides.mirror ?? (EARBAR_DOWNLOAD_MIRROR || AFNI));
  const sha256 = (overrides.sha256 ?? (EARBAR_DOWNLOAD_SHA256 || pinned)).trim().toLowerCase();
  if (!url) {
    throw new Problem(
      'The mirror is not an http or https address.',
      `Give --mirror or EARBAR_DOWNLOAD_MIRROR the address of a folder that holds ${file}.`,
    );
  }
  if (!/^[\da-f]{64}$/.test(sha256)) {
    throw new Problem(
      'The checksum is not 64 hexadecimal digits.',
      'Correct --sha256 or EARBAR_DOWNLOAD_SHA256.',
    );
  }
  if (!url.pathname.endsWith(`/${file}`)) url.pathname = url.pathname.replace(/\/?$/, `/${file}`);
  return { file, url, sha256 };
}
