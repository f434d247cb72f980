// Monaco ships these modules without their types.

declare module 'monaco-editor/languages/definitions/yaml/yaml' {
  import type { languages } from 'monaco-editor/editor';

  export const conf: languages.LanguageConfiguration;
  export const language: languages.IMonarchLanguage;
}

declare module 'monaco-editor/platform/storage/common/storage' {
  export const IStorageService: unique symbol;
}

declare module 'monaco-editor/editor/standalone/browser/standaloneServices' {
  import type { IStorageService } from 'monaco-editor/platform/storage/common/storage';

  interface Storage {
    store(key: string, value: boolean, scope: 0, target: 0): void;
  }

  export const StandaloneServices: { get(service: typeof IStorageService): Storage };
}
