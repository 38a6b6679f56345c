import type { Methods } from '../provenance/record.ts';
import { counted } from '../wording.ts';
import type { Details } from './details.ts';
import { atlasLabel, templateLabel } from './naming.ts';

/** The first that has templates and atlases. */
const BIDS_VERSION = '1.11.0';

export const CHECKSUMS = 'SHA256SUMS';
export const DESCRIPTION = 'dataset_description.json';

/** BIDS has no names for these. */
const BEYOND_BIDS = [CHECKSUMS, 'mesh/', '*_dseg.txt', '*_volumes.tsv', '*_provenance.json'];

export interface ReleasedLayer {
  name: string;
  stem: string;
  voxel: string;
  /** How many structures have voxels at each level, coarsest first. */
  structures: number[];
  notice: string;
}

export interface Release extends Methods {
  details: Details;
  layers: ReleasedLayer[];
  earbar: string;
}

export const jsonText = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Names stay text where Markdown is rendered. */
const plain = (text: string): string => text.replace(/\s+/g, ' ').replace(/[\\`<[|*]/g, '\\$&');

function readme({ details, layers, methods, references, earbar }: Release): string {
  const { name, version, template, templateUrl, authors, licence } = details;
  const facts = [
    ['Version', version],
    ['Template', [template, templateUrl].filter(Boolean).join(', ')],
    ['Authors', authors.join('; ')],
    ['Licence', licence],
  ].flatMap(([what, value]) => (value ? `- ${what}: ${plain(value)}` : []));
  const contents = layers.map(({ name: own, stem, voxel, structures }) => {
    const counts =
      structures.length > 1
        ? `${structures.join(', ')} structures at levels 1 to ${structures.length}`
        : counted(structures[0], 'structure');
    return `- \`${stem}\`: ${plain(own)}, with ${counts}, in voxels of ${voxel}.`;
  });
  const notices = [...new Set(layers.map(({ notice }) => plain(notice)))].filter(Boolean);
  const folder = `tpl-${templateLabel(details)}`;
  const blocks = [
    `# ${plain(name)}`,
    facts.join('\n'),
    ...(notices.length > 0 ? ['## Terms of the sources', ...notices] : []),
    '## Contents',
    contents.join('\n'),
    [
      `| In \`${folder}/\` | Holds |`,
      '| --- | --- |',
      '| `anat/*_dseg.nii.gz` | The labels. In a hierarchy, `scale-1` is the coarsest level |',
      '| `anat/*_dseg.tsv`, `anat/*_dseg.txt` | Their names and colours, for BIDS and for ITK-SNAP |',
      "| `anat/*_volumes.tsv` | Each structure's voxels, volume, centroid and mesh |",
      '| `anat/*_provenance.json` | The source files with their SHA-256, and each operation |',
      "| `mesh/*.surf.gii` | Each structure's closed surface |",
    ].join('\n'),
    `Coordinates are RAS millimetres. Earbar ${earbar} wrote this folder, and \`sha256sum -c ${CHECKSUMS}\` checks it.`,
    '## Methods',
    plain(methods),
    ...(references.length > 0 ? ['## References', ...references] : []),
  ];
  return `${blocks.filter(Boolean).join('\n\n')}\n`;
}

/** The files at the top of a release, by name. */
export function describeRelease(release: Release): Record<string, string> {
  const { details, references, earbar } = release;
  const shared = {
    Name: details.name,
    Version: details.version || undefined,
    Authors: details.authors.length > 0 ? details.authors : undefined,
    License: details.licence || undefined,
    ReferencesAndLinks: references.length > 0 ? references : undefined,
  };
  return {
    [DESCRIPTION]: jsonText({
      ...shared,
      BIDSVersion: BIDS_VERSION,
      DatasetType: 'derivative',
      GeneratedBy: [{ Name: 'Earbar', Version: earbar }],
    }),
    [`atlas-${atlasLabel(details)}_description.json`]: jsonText({
      ...shared,
      Description: release.methods,
    }),
    'README.md': readme(release),
    '.bidsignore': `${BEYOND_BIDS.join('\n')}\n`,
  };
}

/** What BIDS asks for, and the user has not given. */
export function gapsIn({ licence, template, templateUrl }: Details): string[] {
  return [
    ...(licence ? [] : ['The release states no licence, which BIDS asks of an atlas.']),
    ...(template ? [] : ['The release names no template, so its files start with tpl-unknown.']),
    ...(templateUrl || !template
      ? []
      : [`The release gives no address for ${template}, which BIDS asks of macaque templates.`]),
  ];
}
