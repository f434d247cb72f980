import { summarize, type Diagnostic } from '../../problem/diagnostic';

export interface LintReport {
  readonly diagnostics: readonly (Pick<Diagnostic, 'severity' | 'code' | 'message'> & {
    line: number;
    column: number;
  })[];
}

/** For programs. A problem with no place of its own, such as a supplied parameter that is not declared, is at the top. */
export const lintReport = (diagnostics: readonly Diagnostic[]): LintReport => ({
  diagnostics: diagnostics.map(({ severity, code, message, hint, place }) => ({
    severity,
    code,
    message: summarize({ severity, code, message, hint }),
    line: place?.line ?? 1,
    column: place?.column ?? 1,
  })),
});
