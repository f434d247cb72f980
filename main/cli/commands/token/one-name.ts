import { usageFailure } from '../../parsing/options';

/** A name may be given as an argument or with `--node`, but in one way only. */
export function oneName(what: string, ...given: readonly (string | undefined)[]): string {
  const [name, other] = given.filter((each) => each !== undefined);
  if (name === undefined || other !== undefined) {
    throw usageFailure(`Give ${what} once, as an argument or with '--node'.`);
  }
  return name;
}
