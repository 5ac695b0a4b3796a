// Gzip and deflate, through zlib.

import { pipeline, Readable, type TransformOptions } from "node:stream";
import {
  constants,
  createGunzip,
  createInflateRaw,
  deflateRawSync,
  gunzipSync,
  inflateRawSync,
  type ZlibOptions,
} from "node:zlib";
import { messageOf } from "../errors.js";
import { checkPacking, tooLarge } from "../limits.js";
import { damaged, type Source } from "../source.js";
import { errorCode } from "./files.js";
import { chunksOf, STREAM_CHUNK, spool } from "./sources.js";

/** With room for these, zlib goes on while this thread hashes and writes. */
const CHUNKS_AHEAD = 8;

type Packing = "gzip" | "deflate";

function inflateError(name: string, limit: number, error: unknown): unknown {
  if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") return tooLarge(name, limit, "unpacks to");
  return errorCode(error).startsWith("Z_") ? damaged(name, "archive", messageOf(error)) : error;
}

export function inflate(packing: Packing, name: string, bytes: Uint8Array, limit: number): Uint8Array {
  try {
    return (packing === "gzip" ? gunzipSync : inflateRawSync)(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw inflateError(name, limit, error);
  }
}

/** Unpacks what may be too long to hold in memory, into a temporary file if need be. */
export async function inflateSource(packing: Packing, source: Source, limit: number): Promise<Source> {
  const options: ZlibOptions & TransformOptions = {
    chunkSize: STREAM_CHUNK,
    readableHighWaterMark: CHUNKS_AHEAD * STREAM_CHUNK,
  };
  const inflater = (packing === "gzip" ? createGunzip : createInflateRaw)(options);
  async function* checked(): AsyncIterable<Uint8Array> {
    let size = 0;
    for await (const chunk of pipeline(Readable.from(chunksOf(source)), inflater, () => {})) {
      size += chunk.length;
      checkPacking(source.name, size, source.size);
      yield chunk;
    }
  }
  try {
    return await spool(source.name, checked(), limit, "unpacks to");
  } catch (error) {
    throw inflateError(source.name, limit, error);
  }
}

/** A part of a deflated stream, which any other such part may follow. With no bytes, the stream's end. */
export function deflatePart(bytes?: Uint8Array): Uint8Array {
  return bytes
    ? deflateRawSync(bytes, { level: 1, finishFlush: constants.Z_SYNC_FLUSH })
    : deflateRawSync(new Uint8Array());
}
