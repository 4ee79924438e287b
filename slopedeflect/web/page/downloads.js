// Fetching Python's files: with progress, checked, and kept for the next visit, which may be offline.

export class DownloadError extends Error {}

const shelf = self.caches?.open(`slopedeflect-python ${new URL(".", import.meta.url).pathname}`).catch(() => undefined);
const fromNetwork = self.fetch.bind(self); // the worker puts its own in place of this

/** @typedef {{address: string, edition: string, sha256?: string}} File */

/** @param {File} file */
const shelfMark = (file) => `${file.address}?edition=${file.edition}`;

/** @param {File} file */
export const shelved = async (file) => (await shelf)?.match(shelfMark(file));

/** A full disk only costs the next visit its time. @param {File} file @param {Response} response */
export const shelve = async (file, response) => (await shelf)?.put(shelfMark(file), response).catch(() => {});

/** @param {Blob} blob */
async function sha256(blob) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await blob.arrayBuffer()));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Some hosts unpack a `.gz` on the way, and some do not. @param {Blob} blob */
async function unpacked(blob) {
  const [first, second] = new Uint8Array(await blob.slice(0, 2).arrayBuffer());
  if (first !== 0x1f || second !== 0x8b) return blob;
  return new Response(blob.stream().pipeThrough(new DecompressionStream("gzip"))).blob();
}

/** @param {File} file @param {(loaded: number, total: number) => void} grow */
async function download(file, grow) {
  const kept = await shelved(file);
  if (kept) return kept;
  try {
    const response = await fromNetwork(file.address, { cache: "no-cache" });
    if (!response.ok || !response.body) throw new Error(`status ${response.status}`);
    grow(0, Number(response.headers.get("Content-Length")));
    const counter = new TransformStream({
      transform(chunk, stream) {
        grow(chunk.length, 0);
        stream.enqueue(chunk);
      },
    });
    const blob = await unpacked(await new Response(response.body.pipeThrough(counter)).blob());
    if (file.sha256 && crypto.subtle && file.sha256 !== (await sha256(blob))) throw new Error("damaged");
    const whole = () => new Response(blob, { headers: { "Content-Type": response.headers.get("Content-Type") ?? "" } });
    shelve(file, whole());
    return whole();
  } catch (error) {
    throw new DownloadError(`${file.address}: ${error}`);
  }
}

/** @param {File[]} files @param {(loaded: number, total: number) => void} report */
export function downloadAll(files, report) {
  let [loaded, total] = [0, 0];
  /** @param {number} moreLoaded @param {number} moreInAll */
  function grow(moreLoaded, moreInAll) {
    [loaded, total] = [loaded + moreLoaded, total + moreInAll];
    report(loaded, total);
  }
  return files.map((file) => download(file, grow));
}

/** Throw out what an earlier build of the site left. @param {File[]} files */
export async function keepOnly(files) {
  const [cache, wanted] = [await shelf, new Set(files.map(shelfMark))];
  for (const { url } of (await cache?.keys()) ?? []) {
    if (!wanted.has(url) && !url.endsWith("?edition=")) await cache?.delete(url);
  }
}
