// A model in a link. It is in the part after the #, which a browser sends to no server.

import { fromBase64, toBase64 } from "./dom.js";
import { say } from "./site.js";
import { Refusal } from "./store.js";

const START = "#model=";
const LONGEST_LINK = 30_000; // characters
const LARGEST_MODEL = 200_000; // bytes, since a short link can unpack to gigabytes

export const isLink = () => location.hash.startsWith(START);

/** @param {string} text */
export async function linkTo(text) {
  const blob = new Blob([text]);
  const packed = await new Response(blob.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const code = toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  if (code.length > LONGEST_LINK || blob.size > LARGEST_MODEL) throw new Refusal(say("link_too_large"));
  return new URL(START + code, location.href).href;
}

/** The packing has a checksum, so a link that is cut short or altered is found out. @param {string} hash */
export async function textOf(hash) {
  const code = hash.slice(START.length);
  let size = 0;
  const limit = new TransformStream({
    transform(chunk, stream) {
      size += chunk.length;
      if (size > LARGEST_MODEL) stream.error();
      else stream.enqueue(chunk);
    },
  });
  if (code.length > LONGEST_LINK) throw new Refusal(say("link_too_large"));
  try {
    const packed = new Blob([fromBase64(code.replaceAll("-", "+").replaceAll("_", "/"))]).stream();
    const bytes = await new Response(
      packed.pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit),
    ).arrayBuffer();
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Refusal(say(size > LARGEST_MODEL ? "link_too_large" : "link_damaged"));
  }
}
