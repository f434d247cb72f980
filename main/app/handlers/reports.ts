import { homedir } from 'node:os';
import { basename, join } from 'node:path';
import { dialog } from 'electron';
import { fileFailure } from '#platform/file-failure';
import { saveFile } from '#platform/files/apply-effects';
import type { Handlers } from '#shared/ipc/contract';
import type { reportCalls } from '#shared/ipc/history';
import type { Services } from '../services';

const FILE_TYPES = {
  html: { name: 'Web page', extension: 'html' },
  csv: { name: 'Spreadsheet', extension: 'csv' },
  junit: { name: 'JUnit XML', extension: 'xml' },
  svg: { name: 'SVG image', extension: 'svg' },
};

export const reportHandlers = ({ window }: Services): Handlers<typeof reportCalls> => ({
  async saveReport({ format, name, text }) {
    const { name: typeName, extension } = FILE_TYPES[format];
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: join(homedir(), `${basename(name)}.${extension}`),
      filters: [{ name: typeName, extensions: [extension] }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return undefined;
    await saveFile(filePath, Buffer.from(text)).catch((error: unknown) => {
      throw fileFailure('save', filePath, error);
    });
    return filePath;
  },
});
