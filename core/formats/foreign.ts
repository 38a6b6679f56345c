import { Problem } from '../problem.ts';

/** Says what a file is instead, where its first bytes give that away. */
export function describeForeign(bytes: Uint8Array, expected: string): Problem {
  const start = String.fromCharCode(...bytes.subarray(0, 200));
  const again = 'Copy or download it again.';
  if (bytes.length === 0) return new Problem('The file is empty.', again);
  if (start.startsWith('version https://git-lfs')) {
    return new Problem('It is a Git LFS pointer, not the data.', 'Run "git lfs pull" to fetch it.');
  }
  if (/^(\.\.\/)*(\.git)?\/annex\/objects\//.test(start)) {
    return new Problem(
      'It is a git-annex pointer, not the data.',
      'Run "datalad get" to fetch it.',
    );
  }
  if (/^\s*<(!doctype html|html)/i.test(start)) {
    return new Problem(`It is a web page, not ${expected}.`, 'Download the file itself.');
  }
  if (start.startsWith('PK\x03\x04')) {
    return new Problem(
      `It is a zip archive or an Excel workbook, not ${expected}.`,
      'Unpack it, or save the sheet as CSV.',
    );
  }
  if (start.slice(128, 132) === 'DICM') {
    return new Problem(`It is a DICOM file, not ${expected}.`, 'Open it as an image, unzipped.');
  }
  return new Problem(`It is not ${expected}.`, 'Choose another file, or convert this one first.');
}
