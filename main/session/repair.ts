import type { RepairResponses } from '../../core/api/repair.ts';
import type { Change } from '../../core/project/edit.ts';
import { repairById } from '../../core/repair/fixes/index.ts';
import { insertLayer, readLayer, readPacked } from '../project/layers.ts';
import { consequencesOf } from '../repair/dependents.ts';
import type { Handlers } from './handlers.ts';
import { packedLayers, within } from './layers.ts';

export const REPAIR_HANDLERS: Pick<Handlers, keyof RepairResponses> = {
  async repairLayers(session, { job, operation, parameters, ...given }) {
    const [repair, ids] = [repairById(operation), [...new Set(given.layers)]];
    const layers = session.project().read((db) => ids.map((id) => readPacked(db, id)));
    const others = repair.other && given.other ? [given.other] : [];
    const [other] = packedLayers(session, others);
    const running = session.run(job, 'repairLayers', { operation, parameters, layers, other });
    const [project, { made, motion, losses, marks, provenance }] = await within(session, running);
    return project.write((db) => {
      const added = made.map((packed, n) => {
        const old = readLayer(db, ids[n], 'stored');
        if (old.kind === 'labels' && 'chunks' in packed)
          packed.layer.forebears = [...(old.forebears ?? []), old.id];
        return readLayer(db, insertLayer(db, packed, false), 'stored');
      });
      const heirs = new Map(ids.map((id, n) => [id, added[n]]));
      const { changes, costs, alignments } = consequencesOf(db, { heirs, motion });
      const second = repair.other ? { [repair.other.name]: others } : {};
      const inputsOf = Object.fromEntries(
        added.map(({ id }, n) => [
          id,
          { layer: [ids[n]], following: n ? [ids[0]] : [], ...second },
        ]),
      );
      const edit = {
        title: `${repair.title}: ${added[0].name}`,
        changes: [
          ...changes,
          ...ids.map((layer): Change => ({ kind: 'presence', layer, present: false })),
        ],
        provenance: { ...provenance, inputsOf },
      };
      return { added, alignments, edit, motion, marks, costs: [...losses, ...costs] };
    });
  },
};
