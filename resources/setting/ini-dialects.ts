import { byBackslash, byGitEscape, byIndentation, byLikelyForm, byQuotes } from './ini-extents';
import type { IniGrammar } from './ini-syntax';
import { commonValues, gitValues, phpValues, pythonValues, systemdValues, type ValueSyntax } from './ini-values';

export const DIALECT_NAMES = ['systemd', 'git', 'python', 'php', 'plain'] as const;
export type DialectName = (typeof DIALECT_NAMES)[number];

/** INI has no standard. A dialect says how one family of programs reads it. */
export interface IniDialect extends IniGrammar {
  /** Absent for `UNKNOWN_DIALECT`. */
  readonly name?: DialectName;
  readonly values: ValueSyntax;
  /** Two names are the same if these give the same for both. By default, names are exact. */
  readonly foldSection?: (section: string) => string;
  readonly foldKey?: (key: string, section: string) => string;
  /** The keys that are known to add a value each time they are repeated. */
  readonly listKeys?: RegExp;
  /** Any other key that is repeated has only its last value. */
  readonly knowsAllLists?: boolean;
  /** An empty value clears the values before it. */
  readonly clearsLists?: boolean;
  /** A key cannot be repeated, so a list is one value with a line for each item. */
  readonly listsAsLines?: boolean;
  /** The sections whose keys also count in every other section. */
  readonly sharedSections?: RegExp;
  /** Such a key is more than a default: whichever entry comes last wins. */
  readonly lastSharedWins?: boolean;
}

/** A quoted subsection keeps its case, as in git. */
const foldSection = (section: string): string => section.replace(/^[^"]*/, (name) => name.toLowerCase());

const SYSTEMD_LISTS = [
  /Exec(?:Condition|Start|StartPre|StartPost|Reload|Stop|StopPre|StopPost)|(?:Pass|Unset)?Environment|EnvironmentFile/,
  /After|Before|Wants|Requires|Requisite|BindsTo|PartOf|Upholds|Conflicts|OnFailure|OnSuccess|RequiresMountsFor/,
  /WantedBy|RequiredBy|UpheldBy|Alias|Also|Documentation|(?:Condition|Assert|Listen)[A-Z]\w+|OnCalendar|On\w+Sec/,
  /\w+Paths|Path(?:Exists|ExistsGlob|Changed|Modified)|SupplementaryGroups|DeviceAllow|IPAddress(?:Allow|Deny)/,
  /(?:Load|Set)Credential(?:Encrypted)?|Address|(?:Fallback)?(?:DNS|NTP)|Domains|Sockets|\w+ExitStatus/,
  /CapabilityBoundingSet|AmbientCapabilities|SystemCall(?:Filter|Architectures)|Restrict(?:AddressFamilies|Namespaces)/,
  /(?:Runtime|State|Cache|Logs|Configuration)Directory|TemporaryFileSystem/,
];

export const DIALECTS: Record<DialectName, IniDialect> = {
  systemd: {
    name: 'systemd',
    separator: /=/,
    extentOf: byBackslash,
    values: systemdValues,
    listKeys: new RegExp(`^(?:${SYSTEMD_LISTS.map(({ source }) => source).join('|')})$`),
    clearsLists: true,
  },
  git: {
    name: 'git',
    separator: /=/,
    extentOf: byGitEscape,
    values: gitValues,
    foldSection,
    foldKey: (key) => key.toLowerCase(),
    listKeys: /^(?:fetch|push|pushurl|insteadof|pushinsteadof)$/i,
  },
  python: {
    name: 'python',
    separator: /[=:]/,
    extentOf: byIndentation,
    values: pythonValues,
    foldKey: (key) => key.toLowerCase(),
    listsAsLines: true,
    sharedSections: /^DEFAULT$/,
  },
  php: {
    name: 'php',
    separator: /=/,
    extentOf: byQuotes,
    values: phpValues,
    listKeys: /\[\]$|^(?:zend_)?extension$/,
    knowsAllLists: true,
  },
  plain: { name: 'plain', separator: /=/, extentOf: () => undefined, values: commonValues, listKeys: /\[\]$/ },
};

/** Reads what the dialects share. Outside a section, as in a file of variables, keys keep their case. */
export const UNKNOWN_DIALECT: IniDialect = {
  separator: /[=:]/,
  extentOf: byLikelyForm,
  values: commonValues,
  foldSection,
  foldKey: (key, section) => (section === '' ? key : key.toLowerCase()),
  listKeys: /\[\]$/,
  clearsLists: true,
  sharedSections: /^DEFAULT$/,
};

/** In its own configuration, PHP ignores the sections, except those for one path or host. */
const PHP_CONFIGURATION: IniDialect = {
  ...DIALECTS.php,
  foldSection,
  sharedSections: /^(?!PATH=|HOST=)/i,
  lastSharedWins: true,
};

const UNIT = String.raw`\.(?:service|socket|timer|mount|automount|swap|path|slice|target|network|netdev|link)`;

const KNOWN_FILES: readonly (readonly [path: RegExp, dialect: IniDialect])[] = [
  [new RegExp(String.raw`${UNIT}(?:\.d/[^/]+\.conf)?$|/systemd/(?:[^/]+\.d/)?[^/]+\.conf$`), DIALECTS.systemd],
  [/[./]gitconfig$|\/\.gitmodules$|[./]git\/config$/, DIALECTS.git],
  [/\/(?:setup\.cfg|(?:tox|pytest|mypy|alembic|pip)\.ini|pip\.conf|\.flake8|\.coveragerc|\.pypirc)$/, DIALECTS.python],
  [/\/(?:php|\.user)\.ini$|\/php[\d.]*\/(?:.*\/)?(?:conf\.d|mods-available)\/[^/]+\.ini$/, PHP_CONFIGURATION],
];

/** The dialect that a file's path tells, if it tells one. */
export const dialectOfFile = (path: string): IniDialect | undefined =>
  KNOWN_FILES.find(([pattern]) => pattern.test(`/${path.replaceAll('\\', '/')}`))?.[1];
