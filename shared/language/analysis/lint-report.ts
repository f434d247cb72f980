import { summarize, type Diagnostic } from '../../problem/diagnostic';

export interface LintReport {
  readonly diagnostics: readonly (Pick<Diagnostic, 'severity' | 'code' | 'message'> & {
    line: number;
    column: number;
  })[];
}

/** The machine-readable report. A diagnostic without a position, such as an undeclared parameter, is put at line 1. */
export const lintReport = (diagnostics: readonly Diagnostic[]): LintReport => ({
  diagnostics: diagnostics.map(({ severity, code, message, hint, place }) => ({
    severity,
    code,
    message: summarize({ severity, code, message, hint }),
    line: place?.line ?? 1,
    column: place?.column ?? 1,
  })),
});
