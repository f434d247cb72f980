// Guesses at what is secret in text that nothing has marked. They err on the side of secrecy.
import { isSecretName, REDACTED, snakeCase } from '../value/secret';

const SECRET_TEXT = [
  /:\/\/[^\s/:]*:[^\s/]+@/,
  // A password with a slash that nobody escaped, unlike a port before a path with an `@`.
  /:\/\/[\w.%-]{1,100}:(?!\d+\/|port\/)[\w+][^\s@"']{0,200}[^\s/@"']@[a-z\d]/i,
  /https?:\/\/[\w-]{20,}@/,
  // In a query. A placeholder such as `YOUR_TOKEN` has no digit.
  /[?&][\w-]{0,30}(?:token|password|secret|api[-_]?key)=(?=[a-z_.~-]{0,100}\d)[\w%.~-]{8}/i,
  // Without a scheme, as a proxy is written. It is not a person's address, a package's version or an image's digest.
  /(?:^|[\s"'=])(?!(?:mailto|sips?|xmpp|acct|npm|jsr|pkg):)[\w.%\\-]{1,100}:[^\s/"']{1,200}@(?!sha\d+:)[a-z\d[][\w.:\]-]*(?:$|[\s"'/;])/im,
  /-----BEGIN [A-Z ]*PRIVATE KEY/,
  /\$(?:1|2[abxy]|5|6|7|g?y|apr1|argon2i?d?)\$[\w./$=,+]{20}/,
  /\b(?:authorization|private-token|x-[\w-]{0,40}(?:token|key)): *[^\s$]/i,
  // The tokens of GitHub, GitLab, npm, Slack and AWS.
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_(?=[A-Za-z\d]{30})|xox[abprs]-|AKIA(?=[A-Z\d]{16}))[\w-]{16}/,
];

/** A password that is handed to a program. One that comes from a variable or a file is not in the text. */
const SECRET_ARGUMENT = [
  /(?:pass(?:word|wd|phrase)?|pwd|secret|token|(?:api|access)[-_]?key)=(?!["']?(?:true|false|yes|no|on|off)["']?(?:\s|$))["']?[^\s"'$`/&;]/i,
  /\s--[\w-]{0,30}(?:pass(?:word|wd|phrase)?|secret|token|api-?key)\s+["']?[^\s"'$`/-]/i,
  /\s(?:-[a-z]{0,4}u|--(?:proxy-)?user)[\s=]*["']?[^\s:"']+:[^\s"'$]/i,
  /\b(?:sshpass\s+-p\s*|login\s.{0,200}-p\s+|(?:mysql|mariadb)\S{0,10}\s(?:.{0,200}\s)?-p)["']?[^\s"'$]/,
  /\bbearer\s+[\w.~+/-]{8}/i,
  /\s(?:-H|--header)[\s=]*["']?[\w-]{0,40}(?:auth|token|key|secret|password|cookie): *[^\s"'$`]/i,
];

/** A name such as `token_ttl` or `PASSWORD_STORE_DIR` says something about a secret, and holds none. */
const ABOUT_A_SECRET =
  /^(?:min|max)_|_(?:file|dir|path|ttl|timeout|lifetime|expiry|age|days|length|type|method|algorithm|encryption)$/i;
/** A switch, or the path of a key's file. */
const HARMLESS_VALUE = /^["']?(?:true|false|yes|no|on|off|none|~?(?:\/[\w.-]+)+\.(?:key|pem))["']?[,;]?$/i;

const isNamedAsSecret = (name: string, value: string): boolean =>
  isSecretName(name) && !ABOUT_A_SECRET.test(snakeCase(name)) && !HARMLESS_VALUE.test(value.trim());

/** Whether a text of any kind holds a password in an address, a private key, a password hash or a token. */
export const holdsCredential = (text: string): boolean => SECRET_TEXT.some((pattern) => pattern.test(text));

/** For a setting whose type cannot know. Its value may be a command. */
export const looksSecret = (name: string, value: string): boolean =>
  isNamedAsSecret(name, value) || holdsCredential(value) || SECRET_ARGUMENT.some((pattern) => pattern.test(value));

/** The line of a configuration file, without its value if that looks secret. */
export function withoutCredential(line: string): string {
  const [, lead = '', name = ''] = /^(\W*(?:export\s+)?([\w.-]+)["']?\s*(?:=|:(?!\S*@))\s*)\S/.exec(line) ?? [];
  return isNamedAsSecret(name, line.slice(lead.length)) || looksSecret('', line) ? lead + REDACTED : line;
}
