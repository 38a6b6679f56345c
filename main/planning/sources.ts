import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { censusOf } from '../../core/labels/census.ts';
import type { LabelFile } from '../../core/planning/file/schema.ts';
import { about } from '../../core/problem.ts';
import { stemOf } from '../../core/project/naming.ts';
import type { Context } from '../../native/control.ts';
import { noticeFor } from '../files/atlases.ts';
import type { InputKind, InputValues } from '../files/input-kinds.ts';
import { readInputs } from '../jobs/file-inputs.ts';
import { argument, type Named } from '../operations/ports.ts';
import type { WholeLabels } from './from-project.ts';

/** Reads the files that a plan file names, and keeps account of them. */
export class Sources {
  readonly context: Context;
  /** What is doubtful in them, each with its file's name. */
  readonly doubts: string[] = [];
  /** By id, from 1. */
  readonly labels = new Map<number, WholeLabels>();
  readonly #folder: string;
  readonly #protect: (paths: string[]) => void;
  readonly #layers = new Map<string, number>();
  #lastId = 0;

  constructor(planPath: string, protect: (paths: string[]) => void, context: Context) {
    this.#folder = dirname(planPath);
    this.#protect = protect;
    this.context = context;
  }

  newId(): number {
    return ++this.#lastId;
  }

  /** A plan that was written on Windows runs elsewhere too. */
  pathOf(name: string): string {
    return isAbsolute(name) ? name : join(this.#folder, name.replaceAll('\\', '/'));
  }

  /** Its `path` is the file's name alone, as what is said of it goes onto the sheet. */
  async read<Kind extends InputKind>(
    field: string,
    kind: Kind,
    { file, table, level }: LabelFile,
  ): Promise<Named<InputValues[Kind]>> {
    const options = { tables: table ? [this.pathOf(table)] : [], level, allLevels: false };
    const ports = { file: argument(kind, '') };
    const { values, notes, used } = await readInputs(
      ports,
      { file: this.pathOf(file) },
      options,
      this.context,
    ).catch((error: unknown) => Promise.reject(about(field, error)));
    this.#protect(used);
    const name = basename(this.pathOf(file));
    this.doubts.push(...[...notes[0].warnings].map((text) => `${stemOf(name)}: ${text}`));
    return { ...(values.file as Named<InputValues[Kind]>), name, path: name };
  }

  /** The id of that label layer, which is read once however often it is named. */
  async layer(field: string, given: LabelFile): Promise<number> {
    const path = resolve(this.pathOf(given.file));
    const key =
      given.table || given.level ? JSON.stringify([path, given.table, given.level]) : path;
    const known = this.#layers.get(key);
    if (known) return known;
    const [{ name, value }, id] = [await this.read(field, 'labels', given), this.newId()];
    const census = censusOf(value.grid, value.ids);
    this.labels.set(id, { ...value, name: stemOf(name), notice: noticeFor(name), census });
    this.#layers.set(key, id);
    if (!this.#layers.has(path)) this.#layers.set(path, id);
    return id;
  }
}
