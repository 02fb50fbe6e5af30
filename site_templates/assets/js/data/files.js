// Loading the files in data/. Each is a script that hands over a line of JSON and some bytes, gzipped and with 15 bits in each character.
"use strict";
Smooth.files = (() => {
  const MOST_KEPT = 600;
  const [kept, received] = [new Map(), new Map()];

  function fetchScript(name) {
    return new Promise((resolve, reject) => {
      const script = Smooth.element("script", { src: `${Smooth.root}data/${name}.js?${Smooth.index.edition}` });
      script.onload = script.onerror = () => {
        script.remove();
        const [edition, text, length] = received.get(name) ?? [];
        const failure = (message, kind) => reject(Object.assign(new Smooth.InputError(message), kind));
        if (edition === Smooth.index.edition) resolve({ text, length });
        else if (text) failure("The site has been published anew, and this page belongs to another edition than its data.", { isStale: true });
        else failure("A part of the catalog could not be loaded.", { mayPass: true });
        received.delete(name);
      };
      document.head.append(script);
    });
  }

  async function unpack({ text, length }) {
    const packed = new Uint8Array(length);
    for (let at = 0, read = 0, bits = 0, nBits = 0; at < length; at++) {
      if (nBits < 8) {
        bits = (bits << 15) | (text.charCodeAt(read++) - 0x4000);
        nBits += 15;
      }
      packed[at] = bits >> (nBits -= 8);
    }
    const stream = new Response(packed).body.pipeThrough(new DecompressionStream("gzip"));
    const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
    const end = bytes.indexOf(10);
    return { json: JSON.parse(new TextDecoder().decode(bytes.subarray(0, end))), bytes: bytes.subarray(end + 1) };
  }

  /** A file's `json` and `bytes`. The latest are kept. */
  function load(name) {
    if (!kept.has(name)) {
      if (kept.size >= MOST_KEPT) kept.delete(kept.keys().next().value);
      kept.set(name, fetchScript(name).then(unpack));
      kept.get(name).catch(() => kept.delete(name));
    }
    return kept.get(name);
  }

  return { load, receive: (mark, text, length) => received.set(mark.split("@")[0], [mark.split("@")[1], text, length]) };
})();
