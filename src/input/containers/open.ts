// Every container, known by its content. A new one is a file in kinds/ and a line in CONTAINERS.

import { InputError } from "../../base/errors.js";
import { checkNesting } from "../../base/limits.js";
import { dropCopy, ownFile, readSource } from "../../base/platform/sources.js";
import type { Source } from "../../base/source.js";
import { type Contents, isBystander, type Member } from "./contents.js";
import { HEAD_BYTES, membersOf, startsWith, unpacked } from "./unpack.js";

/** A file that is out of any gzip, its first bytes, and its members if it is an archive. */
interface Candidate {
  readonly source: Source;
  readonly head: Uint8Array;
  readonly members: readonly Member[];
}

const NPY = [0x93, 0x4e, 0x55, 0x4d, 0x50, 0x59];
const HDF5 = [0x89, 0x48, 0x44, 0x46, 0x0d, 0x0a, 0x1a, 0x0a];
const OLD_OFFICE = [0xd0, 0xcf, 0x11, 0xe0];
/** A user block may come before HDF5's signature, as in MATLAB's files. Its size is a power of two, from this one up. */
const LEAST_USER_BLOCK = 512;

function hdf5Start({ source, head }: Pick<Candidate, "source" | "head">): number | undefined {
  for (let start = 0; start < source.size; start = Math.max(LEAST_USER_BLOCK, 2 * start)) {
    const bytes = start < HEAD_BYTES ? head.subarray(start) : readSource(source, start, start + HDF5.length);
    if (startsWith(bytes, HDF5)) return start;
  }
  return undefined;
}

/** An archive may have an HDF5 file as a member at just such a place. */
function isHdf5(file: Candidate): boolean {
  return file.members.length === 0 && hdf5Start(file) !== undefined;
}

function memberAt({ members }: Candidate, path: string): Member | undefined {
  return members.find((member) => member.path === path);
}

/** Each says whether a file is of its kind, and opens it. Its code is loaded only then. */
const CONTAINERS: readonly { fits(file: Candidate): unknown; open(file: Candidate): Promise<Contents> }[] = [
  {
    fits: ({ head }) => startsWith(head, NPY),
    open: async ({ source }) => (await import("./kinds/npy.js")).npyContents(source.name, [{ path: "", source }]),
  },
  {
    fits: ({ head, members }) =>
      head[0] === 0x50 &&
      members.length > 0 &&
      // A slash is a folder's, unless the file is a result, whose columns may have one in their names.
      (members.every(({ path }) => /^[^/]*\.npy$/.test(path) || isBystander(path)) ||
        members.some(({ path }) => path === "provenance.npy")),
    open: async ({ source, members }) =>
      (await import("./kinds/npy.js")).npyContents(
        source.name,
        members.filter(({ path }) => !/^\.|\/\./.test(path) && path.endsWith(".npy")),
      ),
  },
  {
    fits: isHdf5,
    open: async (file) => (await import("./kinds/hdf5.js")).hdf5Contents(file.source, hdf5Start(file)),
  },
  {
    fits: ({ head }) => new TextDecoder().decode(head.subarray(0, 15)) === "<metadatabegin>",
    open: async ({ source }) => (await import("./kinds/athtab.js")).athtabContents(source),
  },
  {
    fits: (file) => memberAt(file, "[Content_Types].xml"),
    open: async ({ source, members }) => (await import("./kinds/spreadsheet.js")).xlsxContents(source.name, members),
  },
  {
    fits: (file) => memberAt(file, "content.xml") && memberAt(file, "mimetype"),
    open: async (file) =>
      (await import("./kinds/spreadsheet.js")).odsContents(file.source.name, memberAt(file, "content.xml") as Member),
  },
  {
    fits: ({ head }) => /^\s*(\{\s*"|\[\s*(\{|\[\s*[-\d]))/.test(new TextDecoder().decode(head.subarray(0, 64))),
    open: async ({ source }) => (await import("./kinds/json.js")).jsonContents(source),
  },
];

export interface Opened {
  /** Out of any gzip, and out of any archive that holds it alone. */
  readonly source: Source;
  /** Null for text. */
  readonly contents: Contents | null;
  /** Removes any copy that was made to open it. Otherwise that goes when the process ends. */
  release?(): void;
}

function candidateOf(source: Source): Candidate & { isArchive: boolean } {
  const head = readSource(source, 0, HEAD_BYTES);
  if (startsWith(head, OLD_OFFICE))
    throw new InputError(`${source.name}: this is an old or an encrypted Office file. Save it as .xlsx, .ods or CSV.`);
  const members = membersOf(source);
  return { source, head, members: members ?? [], isArchive: members !== null };
}

/** The files of an archive that is nothing more than that; or else null. */
export function archivedFiles(source: Source): Member[] | null {
  const file = candidateOf(source);
  if (!file.isArchive || CONTAINERS.some(({ fits }) => fits(file))) return null;
  return file.members.filter(({ path }) => !isBystander(path));
}

export async function openContainer(packed: Source | Member, depth = 0): Promise<Opened> {
  const source = await unpacked("source" in packed ? packed : { source: packed });
  const file = candidateOf(source);
  const container = CONTAINERS.find(({ fits }) => fits(file));
  if (container || file.isArchive) checkNesting(source.name, depth + 1);
  if (container) {
    const own = isHdf5(file) ? ownFile(source) : source;
    return { source, contents: await container.open({ ...file, source: own }), release: () => dropCopy(own, source) };
  }
  if (!file.isArchive) return { source, contents: null };
  const files = file.members.filter(({ path }) => !isBystander(path));
  if (files.length !== 1) return { source, contents: { files, arrays: [] } };
  return openContainer({ ...files[0], source: { ...files[0].source, name: source.name } }, depth + 1);
}
