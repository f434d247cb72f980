// Guesses at what is secret in text that nothing has marked. They err on the side of secrecy.
import { REDACTED } from '../value/secret';

const SECRET_NAME = /pass(?:word|wd|phrase)|secret|token|(?:api|access|private)[-_]?key|(?:^|_)(?:pass|pwd|key)$/i;
const SECRET_TEXT = [
  /:\/\/[^\s/@:]*:[^\s/@]+@/,
  /https?:\/\/[\w-]{20,}@/,
  /-----BEGIN [A-Z ]*PRIVATE KEY/,
  /\$(?:1|2[abxy]|5|6|7|g?y|apr1|argon2i?d?)\$[\w./$=,+]{20}/,
  /\bauthorization: *\S/i,
];

/** Whether a text holds a password in a URL, a private key, a password hash or a header that signs in. */
export const holdsCredential = (text: string): boolean => SECRET_TEXT.some((pattern) => pattern.test(text));

/** For a setting whose type cannot know. */
export const looksSecret = (name: string, value: string): boolean => SECRET_NAME.test(name) || holdsCredential(value);

/** The line of a configuration file, without its value if that looks secret. */
export function withoutCredential(line: string): string {
  const [, lead, name = ''] = /^(\W*(?:export\s+)?([\w.-]+)["']?\s*[=:]\s*)\S/.exec(line) ?? [];
  if (lead !== undefined && looksSecret(name.replaceAll('.', '_'), line)) return lead + REDACTED;
  return holdsCredential(line) ? REDACTED : line;
}
