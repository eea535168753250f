// Runs the WebAssembly build of speed.rs, whose path is the argument. A panic ends it with an error.
import { readFileSync } from "node:fs";

const host = {
  milliseconds: () => performance.now(),
  print_bytes: (start, len) => console.log(Buffer.from(instance.exports.memory.buffer, start, len).toString()),
};
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), { host });
process.exitCode = instance.exports.main(0, 0);
