// A thread that unpacks one zip archive. So a wheel is unpacked while Python is still starting.

const END_OF_DIRECTORY = 0x06054b50;

/** @param {Uint8Array<ArrayBuffer>} packed */
async function inflated(packed) {
  const { readable, writable } = new DecompressionStream("deflate-raw");
  const writer = writable.getWriter();
  const [whole] = await Promise.all([new Response(readable).arrayBuffer(), writer.write(packed), writer.close()]);
  return new Uint8Array(whole);
}

/** Its files, with their paths. @param {ArrayBuffer} archive */
async function unzipped(archive) {
  const view = new DataView(archive);
  const short = (/** @type {number} */ at) => view.getUint16(at, true);
  const long = (/** @type {number} */ at) => view.getUint32(at, true);
  let end = archive.byteLength - 22;
  while (long(end) !== END_OF_DIRECTORY) end -= 1;
  const files = [];
  for (
    let entry = long(end + 16);
    entry < end;
    entry += 46 + short(entry + 28) + short(entry + 30) + short(entry + 32)
  ) {
    const path = new TextDecoder().decode(new Uint8Array(archive, entry + 46, short(entry + 28)));
    const header = long(entry + 42);
    const data = new Uint8Array(archive, header + 30 + short(header + 26) + short(header + 28), long(entry + 20));
    if (!path.endsWith("/")) files.push({ path, data, isPacked: short(entry + 10) !== 0 });
  }
  return Promise.all(
    files.map(async ({ path, data, isPacked }) => ({ path, data: isPacked ? await inflated(data) : data.slice() })),
  );
}

self.onmessage = async ({ data }) => {
  const files = await unzipped(await data.arrayBuffer()).catch(() => null);
  postMessage(files, { transfer: files?.map((file) => file.data.buffer) });
};
