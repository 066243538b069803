// The service would load these on demand, but nearly every command needs them, and here their compiled code is kept.
import '../../service/jobs';
import '../../service/threads/parts';
import { run } from './program';
import { systemTerminal } from './terminal';

const drained = (stream: NodeJS.WriteStream): Promise<unknown> =>
  new Promise((resolve) => stream.write('', resolve));

void run(process.argv.slice(2), systemTerminal()).then(async (status) => {
  // A slow pipe must take all of the output. Left to end by itself, Node would also wait for the optimiser.
  await Promise.all([process.stdout, process.stderr].map(drained));
  process.exit(status);
});
