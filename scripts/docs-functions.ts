import { writeFile } from 'node:fs/promises';
import { FUNCTION_REFERENCE, functionReference } from './support/function-reference';

await writeFile(FUNCTION_REFERENCE, await functionReference());
