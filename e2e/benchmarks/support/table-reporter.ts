import { availableParallelism, cpus, loadavg, totalmem } from 'node:os';
import type { Reporter, TestCase, TestResult } from '@playwright/test/reporter';
import { FIGURE } from './figures';

/** Prints every recorded figure beside its target, under a line that says what machine they are from. */
export default class TableReporter implements Reporter {
  private readonly rows = [['Work', 'Measured', 'Target', '', 'From']];

  onTestEnd(_test: TestCase, { annotations }: TestResult) {
    for (const { type, description } of annotations) if (type === FIGURE) this.rows.push(description.split('\t'));
  }

  onEnd() {
    const widths = this.rows[0].map((_, column) => Math.max(...this.rows.map((row) => row[column].length)));
    const lines = this.rows.map((row) => row.map((cell, column) => cell.padEnd(widths[column])).join('  '));
    const machine = [
      `${availableParallelism()} × ${cpus()[0].model}`,
      `${Math.round(totalmem() / 2 ** 30)} GiB`,
      `Node ${process.versions.node}`,
      `load average ${loadavg()[1].toFixed(1)}`,
    ];
    console.log(['', machine.join(', '), '', ...lines.map((line) => line.trimEnd())].join('\n'));
  }
}
