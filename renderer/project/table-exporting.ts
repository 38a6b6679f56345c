import type { TableFormat } from '../../core/formats/tables/entries.ts';
import { TABLE_FORMATS } from '../../core/formats/tables/write.ts';
import { stemOf } from '../../core/project/naming.ts';
import { call } from '../api/call.ts';
import type { Action } from '../common/action.ts';
import { showDialog } from '../common/dialogs.ts';
import { acceptNotice, exportTo } from './exporting.ts';
import LabelTableDialog from './LabelTableDialog.vue';
import { labelLayer } from './state.ts';

let lastFormat: TableFormat = 'csv';

export const EXPORT_LABEL_TABLE: Action = {
  title: 'Export label table…',
  enabled: () => !!labelLayer.value?.table.labels.length,
  async run() {
    const layer = labelLayer.value;
    if (!layer || !(await acceptNotice(layer))) return;
    const format = await showDialog<TableFormat>(LabelTableDialog, { layer, start: lastFormat });
    if (!format) return;
    lastFormat = format;
    const stem = `${stemOf(layer.fileName)}${layer.sourcePath ? '_edited' : ''}`;
    await exportTo('labelTable', [stem, TABLE_FORMATS[format].ending], ({ path, replace }) =>
      call('exportLabelTable', { layer: layer.id, path, format, replace }),
    );
  },
};
