import { echo } from './echo/echo';
import type { BuiltIn } from './kit/built-in';
import { osInfo } from './os-info/os-info';

export const builtIns: readonly BuiltIn[] = [echo, osInfo];
