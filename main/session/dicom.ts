import type { DICOM_REQUESTS } from '../../core/api/dicom.ts';
import { dicomAmong } from '../dicom/finding.ts';
import type { Handlers } from './handlers.ts';

export const DICOM_HANDLERS: Pick<Handlers, keyof typeof DICOM_REQUESTS> = {
  findDicom: ({ host }, { paths }) => dicomAmong(host.scope, paths),
  listSeries(session, { job, paths, uploads }) {
    const scope = { ...session.host.scope, uploads };
    return session.run(job, 'listSeries', {
      scope,
      paths: [...paths, ...uploads.map(({ name }) => name)],
    });
  },
};
