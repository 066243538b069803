import { workerData } from 'node:worker_threads';
import { release } from '#shared/buffers';
import { performJob, type JobTask } from '../jobs';
import type { Upload } from '../jobs/reading';
import { Workspace } from '../jobs/workspace';
import { limitsOf } from './heaps';
import { PartRunner } from './parts';
import { serve } from './serve';

const parts = new PartRunner((workerData as { threads: number }).threads, limitsOf('part'));
const workspace = new Workspace();

serve<JobTask>(
  (task, progress) =>
    performJob(task, { progress, run: parts.run, workspace }).finally(() => {
      // The reading is kept for the import, which brings the file again.
      if (task.name === 'previewPortfolio') release((task.input as Upload).file);
    }),
  // Copying the columns of a million trades would hold up the main thread for a second.
  ({ name }) => name === 'value' || name === 'risk',
);
