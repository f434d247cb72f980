import { holdsCredential, looksSecret } from '#shared/text/credentials';

const SWITCH = /^(?:true|false|yes|no|on|off|)$/i;
/** A header is there to sign in, whatever its name. */
const HEADER = /\.extraheader$/;
/** Over HTTP, the part before `@` is as often a token as a user. */
const TOKEN_IN_URL = /\bhttps?:\/\/[^\s/@]+@/i;
/** Some hosts take a token as the user's name. No person's name is this long with digits all through it. */
const TOKEN_AS_NAME = /^(?=(?:.*[a-z]\d){3})[\w-]{20,}$/i;
/** The sections of git and its usual tools, whose settings are known well enough to tell their credentials. */
const KNOWN_SECTION = new RegExp(
  `^(?:${[
    'add|advice|alias|am|apply|author|blame|branch|checkout|clean|clone|color|column|commit|committer|core|credential',
    'delta|diff|difftool|feature|fetch|filter|format|gc|gpg|grep|gui|help|http|include|includeif|index|init',
    'interactive|lfs|log|maintenance|merge|mergetool|pack|pager|pretty|protocol|pull|push|rebase|receive|remote',
    'rerere|safe|sendemail|sequence|stash|status|submodule|tag|transfer|url|user',
  ].join('|')})\\.`,
);

const isShellCommand = (value: string): boolean => value.startsWith('!');

/** Whether the name itself holds a credential, as that of `url.<base>.insteadOf` can. */
export const hasCredentialInName = (name: string): boolean => {
  const subsection = name.split('.').slice(1, -1).join('.');
  return holdsCredential(subsection) || (!name.startsWith('credential.') && TOKEN_IN_URL.test(subsection));
};

/** `name` is as git prints it. */
export function isCredential(name: string, value: string): boolean {
  if (SWITCH.test(value)) return false;
  if (HEADER.test(name) || TOKEN_IN_URL.test(value)) return true;
  if (name.endsWith('.username') && TOKEN_AS_NAME.test(value)) return true;
  if (name.endsWith('proxy') && /:[^@]*@/.test(value)) return true;
  // A helper that is a script can print a password in any way. One that only runs a program has none of these signs.
  if (name.startsWith('credential.') && isShellCommand(value) && /[;|&<=$`{]|\b(?:echo|printf)\b/.test(value))
    return true;
  // The name of an alias is its owner's choice, and `user.signingKey` only identifies a key.
  const isFreeName = name.startsWith('alias.') || name === 'user.signingkey';
  const key = name.slice(name.lastIndexOf('.') + 1);
  return isFreeName ? looksSecret('', value) : looksSecret(key, value) || /(?:pass|auth|key|cookie)$/.test(key);
}

/**
 * Whether a value is safe to export even from a file that not everyone can reach. Most users' own settings are in such
 * a file, and an export that asked for `init.defaultBranch` as a secret would be of no use.
 */
export const isHarmless = (name: string, value: string): boolean =>
  SWITCH.test(value) || (KNOWN_SECTION.test(name) && !isShellCommand(value) && !isCredential(name, value));
