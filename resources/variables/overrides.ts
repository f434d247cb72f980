// The files that a session reads after /etc/environment, and that therefore overrule it.
import { posix } from 'node:path';
import { Failure } from '#shared/problem/failure';
import { readableText } from '#shared/text/stray-bytes';
import { systemFile } from '../disk/system-file';
import { readSystemTable, splitLines, type SystemTable } from '../disk/system-table';
import { filesOf, type Host } from '../kit/built-in';
import { assignmentsAmong, readStatements } from './assignments';

export const ENVIRONMENT_FILE = '/etc/environment';
const PAM_ENV_CONF = '/etc/security/pam_env.conf';
const LOGIN_SERVICES = ['/etc/pam.d/login', '/etc/pam.d/sshd'];
/** Debian calls pam_env twice, and each call starts with pam_env.conf. It stands in where PAM is not installed yet. */
const DEBIAN_SERVICE = 'session required pam_env.so\nsession required pam_env.so envfile=/etc/default/locale\n';
/** In order of precedence, for files of the same name. */
const SYSTEMD_FOLDERS = ['/etc', '/run', '/usr/local/lib', '/usr/lib'].map((prefix) => `${prefix}/environment.d`);
/** The name under which systemd's user manager reads /etc/environment. */
const SYSTEMD_LINK = '99-environment.conf';

interface Setting {
  readonly name: string;
  readonly index: number;
  /** Absent if the line unsets the variable. */
  readonly value?: string;
  /** The value includes the earlier one, as in `PATH=$PATH:/snap/bin`. */
  readonly extendsValue?: boolean;
}

type Parse = (text: string) => Setting[];
export type Override = Setting & { readonly path: string };

const parseEnvFile: Parse = (text) => assignmentsAmong(readStatements(text).statements);

const parsePamEnvConf: Parse = (text) =>
  readStatements(text).statements.flatMap(({ index, text: line }): Setting | Setting[] => {
    // This form is not documented, but pam_env passes it on as it is, and so sets the variable.
    const [, plainName, plainValue] = /^(\w+)=(\S*)$/.exec(line) ?? [];
    if (plainName !== undefined) return { name: plainName, index, value: plainValue };
    const [, name, options = ''] = /^(\w+)((?:[ \t]+(?:DEFAULT|OVERRIDE)=(?:"[^"]*"|[^\s"]\S*)?)*)$/.exec(line) ?? [];
    if (name === undefined) return [];
    const option = (word: string): string | undefined =>
      new RegExp(`${word}=("[^"]*"|\\S+)`).exec(options)?.[1]?.replace(/^"(.*)"$/, '$1');
    const value = [option('OVERRIDE'), option('DEFAULT')].find(Boolean) ?? option('DEFAULT');
    return { name, index, value, extendsValue: value?.includes(`\${${name}}`) };
  });

const parseEnvironmentD: Parse = (text) =>
  splitLines(text).flatMap((line, index) => {
    const [, name, written = ''] = /^\s*(\w+)\s*=\s*(\S.*?)\s*$/s.exec(line) ?? [];
    if (name === undefined) return [];
    const value = written.replace(/^(["'])(.*)\1$/, '$2');
    return { name, index, value, extendsValue: new RegExp(`\\$\\{?${name}\\b`).test(value) };
  });

/** A file that cannot be read is passed over: the test of a variable should not need more rights than its own file. */
async function unlessFailed<Result>(work: Promise<Result>): Promise<Result | undefined> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Failure && error.kind === 'failed') return undefined;
    throw error;
  }
}

const readIfPossible = (host: Host, path: string): Promise<SystemTable | undefined> =>
  unlessFailed(readSystemTable(host, path));

type Source = readonly [path: string, parse: Parse];

function laterSourcesOf(service: string): Source[] {
  const sources = readStatements(service).statements.flatMap(({ text }): Source[] => {
    if (!/^\s*-?session\s.*\bpam_env\.so\b/.test(text)) return [];
    const argument = (name: string): string | undefined => new RegExp(`\\s${name}=(\\S+)`).exec(text)?.[1];
    const conf: Source = [argument('conffile') ?? PAM_ENV_CONF, parsePamEnvConf];
    return argument('readenv') === '0' ? [conf] : [conf, [argument('envfile') ?? ENVIRONMENT_FILE, parseEnvFile]];
  });
  const ours = sources.findLastIndex(([path]) => path === ENVIRONMENT_FILE);
  return ours === -1 ? [] : sources.slice(ours + 1);
}

async function listSystemdSources(host: Host): Promise<Source[]> {
  const byName = new Map<string, string>();
  for (const folder of SYSTEMD_FOLDERS.toReversed()) {
    const names = await unlessFailed(filesOf(host).list(await systemFile(host, folder)));
    for (const name of names ?? []) byName.set(name, posix.join(folder, name));
  }
  return [...byName]
    .filter(([name]) => name > SYSTEMD_LINK && name.endsWith('.conf'))
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([, path]) => [path, parseEnvironmentD]);
}

/** For each way to start a session, the last setting of each variable in the files that come after ours. */
export async function readOverrides(host: Host): Promise<Override[]> {
  const services: string[] = [];
  for (const path of LOGIN_SERVICES) services.push((await readIfPossible(host, path))?.text ?? '');
  const stacks = services.some(Boolean) ? services : [DEBIAN_SERVICE];

  const overrides: Override[] = [];
  for (const sources of [...stacks.map(laterSourcesOf), await listSystemdSources(host)]) {
    const last = new Map<string, Override>();
    for (const [source, parse] of sources) {
      const { path = source, text = '' } = (await readIfPossible(host, source)) ?? {};
      for (const setting of parse(text)) if (!setting.extendsValue) last.set(setting.name, { ...setting, path });
    }
    overrides.push(...last.values());
  }
  return overrides;
}

export function whyOverruled(name: string, value: string, overrides: readonly Override[]): string | undefined {
  const isSame = (other: string | undefined): boolean =>
    other !== undefined && readableText(other) === readableText(value);
  const override = overrides.find((each) => each.name === name && !isSame(each.value));
  if (!override) return undefined;
  const change = override.value === undefined ? `unsets '${name}'` : `gives '${name}' another value`;
  return `Line ${override.index + 1} of '${override.path}' is read later, and ${change}.`;
}
