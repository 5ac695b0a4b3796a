// Writes results as HDF5.

import type { Dataset as Hdf5Dataset, File as Hdf5File } from "h5wasm/node";
import { joinBytes, repeatedCell, utf8 } from "../base/bytes.js";
import { type Block, type Dataset, FORMAT_VERSION, type Provenance } from "../base/dataset.js";
import { IsotovError, MachineError, messageOf } from "../base/errors.js";
import { loadHdf5 } from "../base/platform/hdf5.js";
import { appendRun, splitRuns, type TextRuns } from "../base/text-runs.js";
import { shapeOf } from "./npz-writer.js";

const DTYPES = { uint8: "<B", float32: "<f", float64: "<d", exact: "<d" };
const CHUNK_VALUES = 65536;

/** Opens a new HDF5 file for `fill`, which returns the provenance to record in it. */
export async function withHdf5(
  path: string,
  shownPath: string,
  fill: (file: Hdf5File) => Promise<Provenance>,
): Promise<void> {
  const h5 = await loadHdf5();
  let file: Hdf5File | undefined;
  try {
    file = new h5.File(path, "w", { track_order: true });
    const provenance = await fill(file);
    file.create_attribute("format_version", FORMAT_VERSION, null, "<i");
    file.create_attribute("provenance", JSON.stringify(provenance));
    file.close();
  } catch (error) {
    try {
      file?.close();
    } catch {
      // The first error is the one to report.
    }
    if (error instanceof IsotovError || !/HDF5/.test(messageOf(error))) throw error;
    const cause = /error message = '([^']*)'/.exec(messageOf(error))?.[1] ?? "HDF5 failed";
    throw new MachineError(`cannot write ${shownPath}: ${cause}. Check that the disk or the quota is not full.`);
  }
}

/** A dataset to be filled in slices. Chunks that are never written take no room, and read as 0. */
export function emptyDataset(
  file: Hdf5File,
  name: string,
  dtype: string,
  shape: number[],
  chunks: number[],
  compress = false,
): Hdf5Dataset {
  const dataset = file.create_dataset({
    name,
    dtype,
    data: [],
    shape: [0, ...shape.slice(1)],
    maxshape: shape,
    chunks,
    compression: compress ? 1 : undefined,
  });
  dataset.resize(shape);
  return dataset;
}

/** As bytes, since h5wasm would encode each row's text by itself. */
async function writeTexts({ file_id, path }: Hdf5Dataset, runs: TextRuns, width: number): Promise<void> {
  const { module } = await loadHdf5();
  const pointer = module._malloc(CHUNK_VALUES * width);
  let start = 0;
  try {
    for (const lot of splitRuns(runs, CHUNK_VALUES)) {
      const cells = lot.map(([text, count]) => repeatedCell(utf8(text), width, count));
      const bytes = joinBytes(cells);
      module.HEAPU8.set(bytes, pointer);
      module.set_dataset_data(file_id, path, [BigInt(bytes.length / width)], [BigInt(start)], [1n], BigInt(pointer));
      start += bytes.length / width;
    }
  } finally {
    module._free(pointer);
  }
}

/** One dataset a column. Text is UTF-8 of fixed width. */
export function writeHdf5(
  path: string,
  shownPath: string,
  dataset: Pick<Dataset, "schema" | "rows" | "provenance">,
  blocks: AsyncIterable<Block>,
): Promise<void> {
  return withHdf5(path, shownPath, async (file) => {
    const create = (name: string, dtype: string, shape: number[], compress: boolean): Hdf5Dataset => {
      const chunks = [
        Math.min(shape[0], Math.ceil(CHUNK_VALUES / (shape[1] ?? 1) / (compress ? 16 : 1))),
        ...shape.slice(1),
      ];
      // A slash in a name would make a group of it.
      return emptyDataset(file, name.replaceAll("/", "∕").replace(/^\.$/, "․"), dtype, shape, chunks, compress);
    };
    const texts = new Map<string, TextRuns>();
    const numbers = new Map<string, Hdf5Dataset>();
    for (const spec of dataset.schema) {
      if (spec.type === "text") texts.set(spec.name, []);
      else numbers.set(spec.name, create(spec.name, DTYPES[spec.type], shapeOf(spec, dataset.rows), false));
    }
    let start = 0;
    for await (const block of blocks) {
      for (const [name, target] of numbers) target.write_slice([[start, start + block.rows]], block.numbers[name]);
      for (const [name, runs] of texts) for (const [text, count] of block.texts[name]) appendRun(runs, text, count);
      start += block.rows;
    }
    for (const [name, runs] of texts) {
      const width = runs.reduce((widest, [text]) => Math.max(widest, utf8(text).length), 1);
      const target = create(name, `S${width}`, [dataset.rows], true);
      await writeTexts(target, runs, width);
    }
    return dataset.provenance();
  });
}
