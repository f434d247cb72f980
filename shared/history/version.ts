/** Of the format in records.ts. It stands apart so that writing a journal does not build the models that read one. */
export const HISTORY_VERSION = 1;
