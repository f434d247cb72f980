/** The words of an example, up to a pipe or a redirection. */
export const wordsOf = (line: string) =>
  Array.from(line.replace(/ [|<>] .*/, '').matchAll(/'([^']*)'|"([^"]*)"|(\S+)/g), ([, a, b, c]) => a ?? b ?? c ?? '');
