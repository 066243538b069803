// Node's own compile cache holds only the code that runs as a module loads. This one is taken at exit, so it holds every
// function that the run called, which spares a short command a quarter of its time.

// Importing these instead would load their promise and stream halves too.
const fs = process.getBuiltinModule('node:fs');
const { createRequire, Module, wrap } = process.getBuiltinModule('node:module');
const { dirname } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');
const { crc32 } = process.getBuiltinModule('node:zlib');

/** V8 checks little but the source's length, and crashes on damaged code. So the file starts with a checksum of both. */
const CHECKSUM_BYTES = 4;

function readCode(cacheFile: string, sourceSum: number): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = fs.openSync(cacheFile, 'r');
    // In a shared temporary folder, another user's file is not to be run.
    if (process.getuid && fs.fstatSync(descriptor).uid !== process.getuid()) return undefined;
    const bytes = fs.readFileSync(descriptor);
    const code = bytes.subarray(CHECKSUM_BYTES);
    return bytes.readUInt32LE() === crc32(code, sourceSum) ? code : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

function writeCode(cacheFile: string, sourceSum: number, code: Buffer): void {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(code, sourceSum));
  try {
    fs.rmSync(cacheFile, { force: true });
    // A run that reads the file half written finds its checksum wrong.
    fs.writeFileSync(cacheFile, Buffer.concat([checksum, code]), { flag: 'wx', mode: 0o600 });
  } catch {
    // Without a cache the next run is only slower.
  }
}

/** Runs a CommonJS script. If the cache is of no use, a run that succeeds replaces it. */
export function runCached(path: string, cacheFile: string | undefined): void {
  const source = fs.readFileSync(path);
  const sourceSum = crc32(source);
  const cachedData = cacheFile === undefined ? undefined : readCode(cacheFile, sourceSum);
  const script = new Script(wrap(source.toString()), { filename: path, cachedData });
  if (cacheFile !== undefined && (!cachedData || script.cachedDataRejected))
    process.once(
      'exit',
      (status) => status === 0 && writeCode(cacheFile, sourceSum, script.createCachedData()),
    );
  const load = createRequire(path);
  // The parts that it loads on demand ask for it in turn, and must get this copy.
  const module = (load.cache[path] = Object.assign(new Module(path), { filename: path, loaded: true }));
  script.runInThisContext()(module.exports, load, module, path, dirname(path));
}
