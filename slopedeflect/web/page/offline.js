// A service worker that keeps the page's own files. They come from the network when there is one.

const FILES = [""];
const SHELF = `slopedeflect-page ${new URL(".", location.href).pathname}`;
const OWN = ["./", ...FILES].map((name) => new URL(name, location.href).href);

self.addEventListener("install", (/** @type {any} */ event) => {
  /** @type {any} */ (self).skipWaiting();
  event.waitUntil(
    caches.open(SHELF).then((shelf) => shelf.addAll(OWN.map((x) => new Request(x, { cache: "no-cache" })))),
  );
});

self.addEventListener("activate", (/** @type {any} */ event) =>
  event.waitUntil(/** @type {any} */ (self).clients.claim()),
);

self.addEventListener("fetch", (/** @type {any} */ event) => {
  const [address] = event.request.url.split(/[?#]/);
  if (!OWN.includes(address)) return;
  const kept = async () => (await caches.match(address, { cacheName: SHELF })) ?? Response.error();
  event.respondWith(fetch(address, { cache: "no-cache" }).then((response) => (response.ok ? response : kept()), kept));
});
