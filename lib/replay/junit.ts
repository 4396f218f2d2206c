// The report that CI services read: JUnit's XML, in the form that Jenkins, GitLab and GitHub's actions all accept.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { kindFor } from '../formats/file-kinds.js';
import { identityAt } from '../io/same-file.js';
import { escapeMarkup } from '../render/markup.js';
import { printable, TermpipeError } from '../stream/errors.js';
import { type Micros, SECOND } from '../stream/time.js';
import { reportOf, type TestResult } from './suite.js';

/** XML has no way to write most control characters, so they are spelled out. */
const line = (text: string): string => escapeMarkup(printable(text.toWellFormed()));
const lines = (text: string): string => text.split('\n').map(line).join('\n');
const seconds = (time: Micros): string => (time / SECOND).toFixed(3);

function testCase(result: TestResult): string {
  const { path, duration, differences, error, warnings } = result;
  const [first] = differences;
  const problem = (element: string, type: string, message: string): string =>
    `<${element} type="${type}" message="${line(message)}">${lines(reportOf(result, false))}</${element}>`;
  const children = [
    ...(first ? [problem('failure', 'difference', `step ${first.step}: ${first.reason}`)] : []),
    ...(error && !first ? [problem('error', 'error', error.message)] : []),
    ...(warnings.length > 0 ? [`<system-err>${lines(warnings.join('\n'))}</system-err>`] : []),
  ];
  const start = `    <testcase classname="treplay" name="${line(path)}" file="${line(path)}" time="${seconds(duration)}"`;
  if (children.length === 0) return `${start}/>\n`;
  return `${start}>\n${children.map((child) => `      ${child}\n`).join('')}    </testcase>\n`;
}

/** `duration` is that of the whole run, which is less than the sum when tests ran side by side. */
export function junitReport(results: readonly TestResult[], duration: Micros): string {
  const failures = results.filter(({ differences }) => differences.length > 0).length;
  const errors = results.filter(({ differences, error }) => error && differences.length === 0).length;
  const totals = `name="treplay" tests="${results.length}" failures="${failures}" errors="${errors}" time="${seconds(duration)}"`;
  return (
    `<?xml version="1.0" encoding="UTF-8"?>\n<testsuites ${totals}>\n  <testsuite ${totals} skipped="0">\n` +
    `${results.map(testCase).join('')}  </testsuite>\n</testsuites>\n`
  );
}

/** Refuses to write the report over one of the `others`, or over a test, as `--junit *.td` would. */
export function checkJunitName(name: string, others: readonly string[]): void {
  if (name === '-') return;
  const identity = (path: string): unknown => (existsSync(path) ? identityAt(path) : undefined) ?? resolve(path);
  if (kindFor(name) === 'recording' || others.some((other) => identity(other) === identity(name)))
    throw new TermpipeError(`${name}: the JUnit report needs a file of its own; name one such as report.xml`);
}
