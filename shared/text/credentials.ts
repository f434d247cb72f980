// Guesses at what is secret in text that nothing has marked. They err on the side of secrecy.
import { isSecretName, REDACTED } from '../value/secret';

const SECRET_TEXT = [
  /:\/\/[^\s/:]*:[^\s/]+@/,
  /https?:\/\/[\w-]{20,}@/,
  // Without a scheme, as a proxy is written. It is not a mail link, a package or an image that is pinned to a digest.
  /(?:^|[\s"'=])(?!mailto:|npm:)[\w.%\\-]{1,100}:[^\s/"']{1,200}@(?!sha\d+:)[a-z\d[][\w.:\]-]*(?:$|[\s"'/;])/im,
  /-----BEGIN [A-Z ]*PRIVATE KEY/,
  /\$(?:1|2[abxy]|5|6|7|g?y|apr1|argon2i?d?)\$[\w./$=,+]{20}/,
  /\b(?:authorization|private-token|x-[\w-]{0,40}(?:token|key)): *[^\s$]/i,
  // The tokens of GitHub, GitLab, npm, Slack and AWS.
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_(?=[A-Za-z\d]{30})|xox[abprs]-|AKIA(?=[A-Z\d]{16}))[\w-]{16}/,
];

/** A password that is handed to a program. One that comes from a variable or a file is not in the text. */
const SECRET_ARGUMENT = [
  /(?:pass(?:word|wd|phrase)?|pwd|secret|token|(?:api|access)[-_]?key)=["']?[^\s"'$`/&;]/i,
  /\s--[\w-]{0,30}(?:pass(?:word|wd|phrase)?|secret|token|api-?key)\s+["']?[^\s"'$`/-]/i,
  /\s(?:-[a-z]{0,4}u|--(?:proxy-)?user)[\s=]*["']?[^\s:"']+:[^\s"'$]/i,
  /\b(?:sshpass\s+-p\s*|login\s.{0,200}-p\s+|(?:mysql|mariadb)\S{0,10}\s(?:.{0,200}\s)?-p)["']?[^\s"'$]/,
  /\bbearer\s+[\w.~+/-]{8}/i,
];

/** Whether a text of any kind holds a password in an address, a private key, a password hash or a token. */
export const holdsCredential = (text: string): boolean => SECRET_TEXT.some((pattern) => pattern.test(text));

/** For a setting whose type cannot know. Its value may be a command. */
export const looksSecret = (name: string, value: string): boolean =>
  isSecretName(name) || holdsCredential(value) || SECRET_ARGUMENT.some((pattern) => pattern.test(value));

/** The line of a configuration file, without its value if that looks secret. */
export function withoutCredential(line: string): string {
  const [, lead = '', name = ''] = /^(\W*(?:export\s+)?([\w.-]+)["']?\s*(?:=|:(?!\S*@))\s*)\S/.exec(line) ?? [];
  return looksSecret(name, line) ? lead + REDACTED : line;
}
