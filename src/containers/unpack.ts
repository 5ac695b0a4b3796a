import { InputError, IsotovError, messageOf } from "../errors.js";

/** Files by their path within a folder or an archive. A lone file has the path "". */
export type Bundle = ReadonlyMap<string, Uint8Array>;

export function tooLarge(name: string, limit: number, how = "is"): InputError {
  return new InputError(
    `${name}: it ${how} over the limit of ${limit / 2 ** 20} MiB. Check that it is the right file, or thin it out.`,
  );
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The platform's inflater, unlike fflate's, checks gzip's CRC. */
async function gunzip(name: string, bytes: Uint8Array, limit: number): Promise<Uint8Array> {
  const reader = new Blob([bytes as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"))
    .getReader();
  const parts: Uint8Array[] = [];
  for (let size = 0, read = await reader.read(); !read.done; read = await reader.read()) {
    size += read.value.length;
    if (size > limit) {
      await reader.cancel();
      throw tooLarge(name, limit, "unpacks to");
    }
    parts.push(read.value);
  }
  return concatenate(parts);
}

async function unzip(name: string, bytes: Uint8Array, limit: number, wanted: RegExp): Promise<Bundle> {
  const { unzipSync } = await import("fflate");
  const paths: string[] = [];
  unzipSync(bytes, { filter: (file) => paths.push(file.name) < 0 });
  const files = paths.filter((path) => !/\/$|(^|\/)(\.|__MACOSX)/.test(path));
  if (files.includes("[Content_Types].xml")) throw new InputError(`${name}: this is a spreadsheet. Save it as CSV.`);
  let size = 0;
  const unpacked = unzipSync(bytes, {
    filter(file) {
      if (!files.includes(file.name) || (files.length > 1 && !wanted.test(file.name))) return false;
      size += file.originalSize;
      if (size > limit) throw tooLarge(name, limit, "unpacks to");
      return true;
    },
  });
  return new Map(Object.entries(unpacked).map(([path, content]) => [files.length > 1 ? path : "", content]));
}

/** Opens a gzip or a zip file, known by its first bytes. Of a zip with several files, takes the `wanted` paths. */
export async function unpack(name: string, bytes: Uint8Array, limit: number, wanted = /$^/): Promise<Bundle> {
  try {
    if (bytes[0] === 0x1f && bytes[1] === 0x8b) return new Map([["", await gunzip(name, bytes, limit)]]);
    if (bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 8) return await unzip(name, bytes, limit, wanted);
    return new Map([["", bytes]]);
  } catch (error) {
    if (error instanceof IsotovError) throw error;
    throw new InputError(`${name}: the archive is damaged or cut short (${messageOf(error)}). Fetch it again.`);
  }
}
