import { test } from 'vitest';
import { expectRelative } from '../testing/near';
import { expectedKernel, tableShape, tabulateExpectedKernel } from './complex-kernel';

// Tables of one block, of two, and of three with the axis apart.
test.each([0.04, 0.002, 0.0005])(
  'a table for the variance %d agrees with the integral in every block',
  (variance) => {
    const { cell, columns } = tableShape(1, variance);
    const table = tabulateExpectedKernel(1, variance);
    for (let column = 0.3; column < columns; column += 3) {
      const [rho, z] = [column * cell, (column % 20) * cell];
      expectRelative(table(rho, z), expectedKernel(1, rho, z, variance), 1e-7);
    }
  },
);
