import { readFile } from 'node:fs/promises';
import { machine, release, version } from 'node:os';
import { toMap } from '#shared/value/plain';
import type { ValueMap } from '#shared/value/value';

interface Product {
  readonly family: 'Linux' | 'macOS' | 'Windows';
  readonly version?: string;
  readonly edition?: string;
  readonly codename?: string;
}

const textOf = (path: string): Promise<string | undefined> => readFile(path, 'utf8').catch(() => undefined);

async function linux(): Promise<Product> {
  const text = (await textOf('/etc/os-release')) ?? (await textOf('/usr/lib/os-release')) ?? '';
  const field = (name: string): string | undefined =>
    new RegExp(`^${name}=["']?([^"'\\r\\n]+)`, 'm').exec(text)?.[1]?.trim();
  return { family: 'Linux', version: field('VERSION_ID'), codename: field('VERSION_CODENAME') };
}

async function macOs(): Promise<Product> {
  const text = (await textOf('/System/Library/CoreServices/SystemVersion.plist')) ?? '';
  return { family: 'macOS', version: /<key>ProductVersion<\/key>\s*<string>([^<]+)/.exec(text)?.[1] };
}

function padded(text: string): string {
  if (!/^\d+(\.\d+){0,2}$/.test(text)) return text;
  return [...text.split('.').map(Number), 0, 0].slice(0, 3).join('.');
}

/** The operating system, as `Microsoft/OSInfo` and `context()` report it. */
export async function describeOs(): Promise<ValueMap> {
  const product: Product =
    process.platform === 'win32'
      ? { family: 'Windows', version: release(), edition: version() }
      : await (process.platform === 'darwin' ? macOs() : linux());
  const architecture = machine();
  return toMap({
    family: product.family,
    version: padded(product.version ?? 'Unknown'),
    edition: product.edition,
    codename: product.codename,
    bitness: /64|s390x/.test(architecture) ? 64 : 32,
    architecture,
  });
}
